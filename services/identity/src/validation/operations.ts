// https://spec.matrix.org/v1.19/identity-service-api/#establishing-associations
import {
  canonicalPhone,
  Medium,
  sendValidation,
  submitValidationToken,
  type Threepid,
  TokenRequest,
} from "@insula/accounts/threepids";
import type { Federation } from "@insula/federation";
import { limitRate } from "@insula/http";
import { html, page, redirect } from "@insula/http/pages";
import { MatrixError, type UserId } from "@insula/protocol";
import { z } from "zod";
import { limitUse } from "../accounts/standing.ts";
import { type Caller, type Operation, operation } from "../requests/operation.ts";
import { requireEmail, sending } from "./media.ts";
import { requireSession, requireValidated, SessionId } from "./sessions.ts";

async function begin(
  call: Federation & { readonly userId: UserId; readonly input: z.output<typeof TokenRequest> },
  threepid: Threepid,
): Promise<string> {
  const { tenant, userId } = call;
  const { client_secret: clientSecret, send_attempt: sendAttempt, next_link: nextLink } = call.input;
  await limitRate(tenant, "validation", userId);
  await limitUse(tenant, "identity_message", userId);
  const request = { ...threepid, purpose: "identity", clientSecret, sendAttempt, nextLink } as const;
  return sending(tenant, threepid.medium, () => sendValidation(call, request));
}

const requestEmail = operation({
  method: "POST",
  path: "/validate/email/requestToken",
  auth: "user",
  input: TokenRequest.extend({ email: z.string() }),
  handle: async (call) => ({
    sid: await begin(call, { medium: "email", address: requireEmail(call.input.email) }),
  }),
});

const requestSms = operation({
  method: "POST",
  path: "/validate/msisdn/requestToken",
  auth: "user",
  input: TokenRequest.extend({ country: z.string(), phone_number: z.string() }),
  async handle(call) {
    const msisdn = await canonicalPhone(call.input.phone_number, call.input.country).catch(
      (error: unknown) => {
        throw error instanceof MatrixError ? new MatrixError(400, "M_INVALID_ADDRESS", error.message) : error;
      },
    );
    // Element shows `msisdn`, though the spec does not list it.
    return { sid: await begin(call, { medium: "msisdn", address: msisdn }), msisdn };
  },
});

const Submission = SessionId.extend({ token: z.string() });

/** Gives the session's `next_link`. */
async function submit({
  tenant,
  address,
  input,
}: Caller & { input: z.output<typeof Submission> }): Promise<string | null> {
  await limitRate(tenant, "login", address);
  const { key, nextLink } = await requireSession(tenant, input);
  await submitValidationToken(tenant, key, input.token);
  return nextLink;
}

function submissions(medium: Medium): Operation[] {
  const route = { path: `/validate/${medium}/submitToken`, input: Submission };
  return [
    operation({
      ...route,
      method: "POST",
      auth: "user",
      async handle(call) {
        await submit(call);
        return { success: true };
      },
    }),
    // This is for a browser, which has no access token. Our own emails link to a page with a button instead,
    // because mail scanners open links too.
    operation({
      ...route,
      method: "GET",
      auth: "none",
      async handle(call) {
        try {
          const nextLink = await submit(call);
          if (nextLink !== null) return redirect(new URL(nextLink), 302);
          return page(call.tenant, { title: "Confirmed", body: html`<p>Return to your app to finish.</p>` });
        } catch (error) {
          if (!(error instanceof MatrixError)) throw error;
          const { status, message } = error;
          return page(call.tenant, { title: "That did not work", error: message, body: html``, status });
        }
      },
    }),
  ];
}

/** https://spec.matrix.org/v1.19/identity-service-api/#get_matrixidentityv23pidgetvalidated3pid */
const getValidated = operation({
  method: "GET",
  path: "/3pid/getValidated3pid",
  auth: "user",
  input: SessionId,
  async handle({ tenant, input }) {
    const { medium, address, validatedAt } = await requireValidated(tenant, input);
    return { medium, address, validated_at: validatedAt };
  },
});

export const operations = [requestEmail, requestSms, ...Medium.options.flatMap(submissions), getValidated];
