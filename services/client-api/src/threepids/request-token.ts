import {
  canonicalEmail,
  canonicalPhone,
  TokenRequest,
  type ValidationPurpose,
} from "@insula/accounts/threepids";
import { type Endpoint, endpoint, type Exchange } from "@insula/http";
import { z } from "zod";
import { requireRegistration } from "../registration/policy.ts";
import { requestValidation } from "./messages.ts";
import { SUBMIT_CODE_PATH } from "./submit-token.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3registeremailrequesttoken and its kin. */
function endpointsFor(purpose: ValidationPurpose): Endpoint[] {
  function send(
    call: Exchange & { readonly body: z.output<typeof TokenRequest> },
    medium: "email" | "msisdn",
    address: string,
  ): Promise<string> {
    if (purpose === "register") requireRegistration(call.tenant);
    const { client_secret: clientSecret, send_attempt: sendAttempt, next_link: nextLink } = call.body;
    return requestValidation(call, { purpose, medium, address, clientSecret, sendAttempt, nextLink });
  }

  return [
    endpoint({
      method: "POST",
      path: `/${purpose}/email/requestToken`,
      auth: "none",
      body: TokenRequest.extend({ email: z.string() }),
      handle: async (call) => ({ sid: await send(call, "email", canonicalEmail(call.body.email)) }),
    }),
    endpoint({
      method: "POST",
      path: `/${purpose}/msisdn/requestToken`,
      auth: "none",
      body: TokenRequest.extend({ country: z.string(), phone_number: z.string() }),
      async handle(call) {
        const msisdn = await canonicalPhone(call.body.phone_number, call.body.country);
        const sid = await send(call, "msisdn", msisdn);
        // Element shows `msisdn`, though the spec does not list it.
        return { sid, msisdn, submit_url: call.tenant.publicUrl + SUBMIT_CODE_PATH };
      },
    }),
  ];
}

export const requestToken = (["register", "account/password", "account/3pid"] as const).flatMap(endpointsFor);
