// https://spec.matrix.org/v1.19/client-server-api/#email-based-identity--homeserver
import {
  canonicalEmail,
  canonicalPhone,
  isValidating,
  type Medium,
  spendValidation,
  submitValidationToken,
  type ValidationPurpose,
} from "@insula/accounts/threepids";
import { validate } from "@insula/http";
import { field, hidden, type Html, html, type Visit } from "@insula/http/pages";
import { MatrixError } from "@insula/protocol";
import { randomString } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { requestValidation } from "../../threepids/messages.ts";
import type { AuthSession, Proof } from "../sessions.ts";
import { type Stage, stageFailed } from "../stage.ts";

export const THREEPID_STAGES = { email: "m.login.email.identity", msisdn: "m.login.msisdn" } as const;

const Creds = z.object({ sid: z.string(), client_secret: z.string() });
const Auth = z.object({ threepid_creds: Creds });

type Creds = z.output<typeof Creds>;

function purposeOf({ operation }: AuthSession): ValidationPurpose {
  return operation === "register" ? operation : "account/password";
}

async function prove(tenant: Tenant, session: AuthSession, medium: Medium, creds: Creds): Promise<Proof> {
  const key = { sid: creds.sid, clientSecret: creds.client_secret };
  const threepid = await spendValidation(tenant, key, purposeOf(session), medium);
  if (threepid === undefined) throw stageFailed("The address has not been confirmed yet");
  return { [medium]: threepid.address };
}

/** The fallback asks for the address, and then waits for the link to be opened or the code to be typed. */
function fields(medium: Medium, creds: Creds | undefined): Html {
  if (creds === undefined) {
    return medium === "email"
      ? html`${field({ name: "address", label: "Email address", type: "email", autocomplete: "email" })}
          <button>Send me a link</button>`
      : html`${field({ name: "address", label: "Phone number, with + and its country code", type: "tel", autocomplete: "tel" })}
          <button>Send me a code</button>`;
  }
  const prompt =
    medium === "email"
      ? html`<p>We have sent you a link. Open it, confirm, and then come back here.</p>`
      : field({ name: "code", label: "The code that we have sent you", autocomplete: "one-time-code" });
  return html`${hidden("sid", creds.sid)} ${hidden("client_secret", creds.client_secret)} ${prompt}
    <button>Continue</button>`;
}

function postedCreds({ posted }: Visit): Creds | undefined {
  return Creds.safeParse(Object.fromEntries(posted ?? [])).data;
}

async function submit(medium: Medium, visit: Visit, session: AuthSession): Promise<Proof | Html> {
  const { tenant, posted } = visit;
  const creds = postedCreds(visit);
  if (creds === undefined) {
    const typed = posted?.get("address") ?? "";
    const address = medium === "email" ? canonicalEmail(typed) : await canonicalPhone(typed, "");
    const clientSecret = randomString(32);
    const request = { purpose: purposeOf(session), medium, address, clientSecret, sendAttempt: 1 };
    return fields(medium, { sid: await requestValidation(visit, request), client_secret: clientSecret });
  }
  if (medium === "msisdn") {
    await submitValidationToken(
      tenant,
      { sid: creds.sid, clientSecret: creds.client_secret },
      posted?.get("code") ?? "",
    );
  }
  return prove(tenant, session, medium, creds);
}

function threepidStage(medium: Medium, title: string): Stage {
  return {
    type: THREEPID_STAGES[medium],
    attempt: ({ tenant }, session, auth) =>
      prove(tenant, session, medium, validate(Auth, auth, "body").threepid_creds),
    fallback: {
      title,
      fields: (visit) => fields(medium, postedCreds(visit)),
      submit: (visit, session) =>
        submit(medium, visit, session).catch((error: unknown) => {
          throw error instanceof MatrixError && error.status === 400 ? stageFailed(error.message) : error;
        }),
    },
  };
}

export const emailStage = threepidStage("email", "Confirm your email address");
export const phoneStage: Stage = {
  ...threepidStage("msisdn", "Confirm your phone number"),
  // A client that has both addresses asks for the email as soon as it has picked its flow, and with the same secret.
  async leadsTo(tenant, session, auth) {
    const clientSecret = validate(Auth, auth, "body").threepid_creds.client_secret;
    const hasBegun = await isValidating(tenant, {
      purpose: purposeOf(session),
      medium: "email",
      clientSecret,
    });
    return hasBegun ? THREEPID_STAGES.email : undefined;
  },
};
