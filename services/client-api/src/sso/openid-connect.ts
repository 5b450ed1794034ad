// https://openid.net/specs/openid-connect-core-1_0.html#CodeFlowAuth
import type { Egress, Exchange } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { describeError, hashToken } from "@insula/runtime";
import { localCache } from "@insula/tenants";
import type * as OpenId from "openid-client";
import { ownUrl } from "../web-sign-in/paths.ts";
import type { Provider } from "./providers.ts";

export const CALLBACK = "/_matrix/sso/callback";

export type Claims = ReadonlyMap<string, unknown>;

interface Checks {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

const REDISCOVER_MS = 60 * 60_000;
const MAX_REPLY_BYTES = 256 * 1024;

const configurations = localCache<OpenId.Configuration>({ share: 0.01, sizeOf: () => 32 * 1024 });

export function authorisationUrl(exchange: Exchange, provider: Provider, checks: Checks): Promise<URL> {
  return withProvider(exchange, provider, async (openId, configuration) =>
    openId.buildAuthorizationUrl(configuration, {
      redirect_uri: ownUrl(exchange.tenant, CALLBACK).href,
      scope: provider.scopes.join(" "),
      state: checks.state,
      nonce: checks.nonce,
      code_challenge: await openId.calculatePKCECodeChallenge(checks.verifier),
      code_challenge_method: "S256",
    }),
  );
}

/** Redeems the code that the browser has brought back, and says who signed in. */
export function redeemCode(
  exchange: Exchange,
  provider: Provider,
  checks: Checks,
): Promise<{ subject: string; claims: Claims }> {
  const { tenant, request } = exchange;
  return withProvider(exchange, provider, async (openId, configuration) => {
    const callback = ownUrl(tenant, CALLBACK);
    callback.search = new URL(request.url ?? "", callback).search;
    const tokens = await openId.authorizationCodeGrant(configuration, callback, {
      expectedState: checks.state,
      expectedNonce: checks.nonce,
      pkceCodeVerifier: checks.verifier,
    });
    const idToken = tokens.claims();
    if (!idToken?.sub || idToken.sub.length > 255) throw new Error("the ID token names no valid subject");
    const wanted = [...Object.values(provider.claims), ...Object.keys(provider.required_claims)];
    const needsMore = wanted.some((claim) => !Object.hasOwn(idToken, claim));
    const userInfo =
      needsMore && configuration.serverMetadata().userinfo_endpoint
        ? await openId.fetchUserInfo(configuration, tokens.access_token, idToken.sub)
        : {};
    return { subject: idToken.sub, claims: new Map(Object.entries({ ...userInfo, ...idToken })) };
  });
}

/** Whatever goes wrong in `work` is the provider's fault, or that of its settings. */
async function withProvider<T>(
  { tenant, egress }: Exchange,
  provider: Provider,
  work: (openId: typeof OpenId, configuration: OpenId.Configuration) => Promise<T>,
): Promise<T> {
  const openId = await import("openid-client");
  const period = Math.floor(tenant.clock.now() / REDISCOVER_MS);
  const key = hashToken(JSON.stringify([provider, period])).toString("base64");
  try {
    const configuration = configurations(tenant).peek(key) ?? (await discover(openId, egress, provider));
    configurations(tenant).set(key, configuration);
    return await work(openId, configuration);
  } catch (error) {
    configurations(tenant).delete(key);
    tenant.logger.warn({ provider: provider.id, cause: reasonFor(openId, error) }, "single sign-on failed");
    throw new MatrixError(
      502,
      "M_UNKNOWN",
      `${provider.name} could not be reached, or its answer was not valid. Try again, or tell this server's administrator.`,
    );
  }
}

function discover(openId: typeof OpenId, egress: Egress, provider: Provider): Promise<OpenId.Configuration> {
  const { client_id: clientId, client_secret: secret, client_auth: method } = provider;
  const withSecret = method === "client_secret_post" ? openId.ClientSecretPost : openId.ClientSecretBasic;
  const issuer = new URL(provider.issuer);
  // oxlint-disable-next-line typescript/no-deprecated -- Marked so only to stand out. The operator chose http.
  const plainHttp = issuer.protocol === "http:" ? [openId.allowInsecureRequests] : [];
  return openId.discovery(issuer, clientId, undefined, secret ? withSecret(secret) : openId.None(), {
    [openId.customFetch]: fetchThrough(egress),
    execute: [openId.enableNonRepudiationChecks, ...plainHttp],
  });
}

function fetchThrough(egress: Egress): OpenId.CustomFetch {
  return async (url, { method, headers, body, signal }) => {
    const form = body instanceof URLSearchParams ? body.toString() : undefined;
    const reply = await egress.request({
      url,
      method,
      headers,
      body: form,
      signal,
      maxBytes: MAX_REPLY_BYTES,
    });
    return new Response(new Uint8Array(reply.body), {
      status: reply.status,
      headers: { "content-type": String(reply.headers["content-type"]) },
    });
  };
}

/** The library's errors hold whole replies, tokens included, so only messages are logged. */
function reasonFor(openId: typeof OpenId, error: unknown): string {
  if (error instanceof openId.ResponseBodyError) return `it answered "${error.error.slice(0, 100)}"`;
  const cause = error instanceof Error && error.cause instanceof Error ? `: ${error.cause.message}` : "";
  return describeError(error) + cause;
}
