import { type Exchange, limitRate } from "@insula/http";
import { isAppUrl, tenantName } from "@insula/http/pages";
import { hashToken } from "@insula/runtime";
import { z } from "zod";
import { sendEmail, sendSms } from "./delivery.ts";
import { beginValidation, type ValidationPurpose, type ValidationRequest } from "./validations.ts";

export const CONFIRM_PATH = "/_matrix/validate/email";

/** Completes "Someone asked to …". */
export const REQUESTS: Record<ValidationPurpose, string> = {
  register: "create an account with this address",
  "account/password": "reset the password of your account",
  "account/3pid": "add this address to an account",
  identity: "let people find their account by this address",
};

/** What every `requestToken` takes, beside the address. */
export const TokenRequest = z.object({
  client_secret: z.string().regex(/^[\w.=-]{1,255}$/, "expected 1 to 255 of 0-9, a-z, A-Z and . = _ -"),
  // matrix-js-sdk has sent this as a string.
  send_attempt: z.union([
    z.int(),
    z
      .string()
      .regex(/^\d{1,15}$/)
      .transform(Number),
  ]),
  next_link: z
    .url({ protocol: /^https?$/ })
    .max(2048)
    .refine(isAppUrl, "expected the URL of an app")
    .optional(),
});

/** Sends a link or a code that shows who controls an address, and gives the validation's `sid`. */
export function sendValidation(
  outbound: Pick<Exchange, "tenant" | "egress">,
  request: ValidationRequest,
): Promise<string> {
  const { tenant } = outbound;
  const { purpose, medium, address, clientSecret } = request;
  const name = tenantName(tenant);
  return beginValidation(tenant, request, async (sid, token) => {
    await limitRate(tenant, "validation", hashToken(address).toString("base64url"));
    if (medium === "msisdn")
      return sendSms(outbound, address, `${token} is your ${name} code to ${REQUESTS[purpose]}.`);
    const query = new URLSearchParams({ sid, client_secret: clientSecret, token });
    const within = purpose === "identity" ? "a day" : "an hour";
    return sendEmail(tenant, {
      to: address,
      subject: `${purpose === "account/password" ? "Reset your password" : "Confirm your address"} on ${name}`,
      text: [
        `Someone asked to ${REQUESTS[purpose]} on ${name}. If it was you, open this link within ${within}:`,
        `${tenant.publicUrl}${CONFIRM_PATH}?${query.toString()}`,
        "If it was not you, ignore this message and nothing will change.",
      ].join("\n\n"),
    });
  });
}
