// https://spec.matrix.org/v1.19/client-server-api/#device-authorisation-flow
import { type Exchange, limitRate, type Reply } from "@insula/http";
import { field, html, page, pageEndpoints, type Visit } from "@insula/http/pages";
import { randomString } from "@insula/runtime";
import { DuplicateError } from "@insula/store";
import { z } from "zod";
import { ownUrl } from "../web-sign-in/paths.ts";
import { askToSignIn, signBrowserOut, signedInUser } from "../web-sign-in/signed-in.ts";
import { type Client, requireClient, requireGrantType } from "./clients.ts";
import { askConsent, wasAllowed } from "./consent.ts";
import { createGrant, decideGrant, findGrant, findPendingGrant, notePoll } from "./grants.ts";
import { DEVICE_GRANT, PATHS, requireOAuth } from "./offer.ts";
import { oauthEndpoint, OAuthError, parse, readParameters } from "./requests.ts";
import { parseScope } from "./scope.ts";
import { openSession } from "./sessions.ts";

const LIFETIME_SECONDS = 15 * 60;
const INTERVAL_SECONDS = 2;
/** With no vowels, a code spells no word. */
const USER_CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

const DeviceRequest = z.object({ client_id: z.string(), scope: z.string().max(2000).optional() });
const Poll = z.object({ device_code: z.string() });

export const authoriseDevice = oauthEndpoint(PATHS.deviceAuthorisation, "login", async (exchange) => {
  const { tenant } = exchange;
  const { client_id: clientId, scope } = parse(DeviceRequest, await readParameters(exchange));
  requireGrantType(await requireClient(tenant, clientId), DEVICE_GRANT);
  const userCode = grouped(randomString(8, USER_CODE_LETTERS));
  const request = { clientId, scope: parseScope(scope).text, userCode };
  const deviceCode = await createGrant(tenant, request, LIFETIME_SECONDS * 1000).catch((error: unknown) => {
    throw error instanceof DuplicateError
      ? new OAuthError("temporarily_unavailable", "Try again", 503)
      : error;
  });
  return {
    device_code: deviceCode,
    user_code: userCode,
    verification_uri: ownUrl(tenant, PATHS.verification).href,
    verification_uri_complete: ownUrl(tenant, PATHS.verification, { user_code: userCode }).href,
    expires_in: LIFETIME_SECONDS,
    interval: INTERVAL_SECONDS,
  };
});

export const verificationPages = pageEndpoints({
  path: PATHS.verification,
  input: z.object({ user_code: z.string().max(100).optional() }),
  async handle(visit, { user_code: typed }) {
    const { tenant, posted } = visit;
    requireOAuth(tenant);
    const user = await signedInUser(visit);
    if (user === undefined) return askToSignIn(visit);
    if (typed === undefined) return askForCode(visit);
    await limitRate(tenant, "login", user.userId);
    const userCode = grouped(typed.toUpperCase().replaceAll(/[^A-Z]/g, ""));
    const grant = await findPendingGrant(tenant, userCode);
    if (grant === undefined) return askForCode(visit, "That code is wrong, has expired or has been used");

    if (posted === undefined) {
      const details = html`<p>
        Allow it only if you are signing in on a device of your own, with the code <b>${userCode}</b>. If
        someone sent you this link or code, deny it.
      </p>`;
      return askConsent(visit, user, await requireClient(tenant, grant.clientId), details);
    }
    const allowed = wasAllowed(posted);
    await decideGrant(tenant, grant.codeHash, allowed ? user.userId : undefined);
    await signBrowserOut(visit);
    return page(tenant, {
      title: allowed ? "The device is signing in" : "The device was denied",
      body: html`<p>You can close this page.</p>`,
    });
  },
});

/** https://www.rfc-editor.org/rfc/rfc8628#section-3.5 */
export async function redeemDeviceCode(
  exchange: Exchange,
  client: Client,
  parameters: unknown,
): Promise<object> {
  const { tenant } = exchange;
  const grant = await findGrant(tenant, parse(Poll, parameters).device_code, client.client_id);
  if (!grant?.userCode) throw new OAuthError("invalid_grant", "The device code is unknown");
  if (grant.validUntil <= tenant.clock.now())
    throw new OAuthError("expired_token", "The device code has expired");
  if (grant.state === "denied") throw new OAuthError("access_denied", "The user denied the request");
  if (grant.state !== "pending") return openSession(exchange, client, grant);
  // Half the interval, so that a delay on the network does not count against a client that keeps to it.
  throw (await notePoll(tenant, grant, INTERVAL_SECONDS * 500))
    ? new OAuthError("authorization_pending", "The user has not answered yet")
    : new OAuthError("slow_down", `Poll at most once in ${INTERVAL_SECONDS} seconds`);
}

function askForCode({ tenant }: Visit, error?: string): Reply {
  return page(tenant, {
    title: "Sign in a device",
    error,
    status: error === undefined ? 200 : 404,
    body: html`<form>
      ${field({ name: "user_code", label: "The code that the device shows" })} <button>Continue</button>
    </form>`,
  });
}

function grouped(letters: string): string {
  return `${letters.slice(0, 4)}-${letters.slice(4)}`;
}
