// https://spec.matrix.org/v1.19/client-server-api/#authorisation-code-flow
import type { Exchange, Reply } from "@insula/http";
import { html, page, pageEndpoints, redirect, type Visit } from "@insula/http/pages";
import { invalidParam } from "@insula/protocol";
import { hashToken, safeEqual } from "@insula/runtime";
import { z } from "zod";
import { describeDestination, onwardTo } from "../web-sign-in/destination.ts";
import { ownUrl, SIGN_IN, SIGN_UP, withQuery } from "../web-sign-in/paths.ts";
import { askToSignIn, signBrowserOut, signedInUser } from "../web-sign-in/signed-in.ts";
import { takesPasswordSignUps } from "../web-sign-in/ways-in.ts";
import { type Client, requireClient, requireGrantType } from "./clients.ts";
import { askConsent, wasAllowed } from "./consent.ts";
import { createGrant, decideGrant, findGrant } from "./grants.ts";
import { PATHS, requireOAuth } from "./offer.ts";
import { isRegistered } from "./redirect-uris.ts";
import { OAuthError, parse, printable } from "./requests.ts";
import { parseScope } from "./scope.ts";
import { endSession, findOAuthSession, openSession } from "./sessions.ts";

const CODE_LIFETIME_MS = 5 * 60_000;

/** What is needed to answer the client at all. */
const ReturnAddress = z.looseObject({
  client_id: z.string(),
  redirect_uri: z.string(),
  response_mode: z.enum(["query", "fragment"]).default("query"),
  state: z.string().max(2000).optional(),
});

type ReturnAddress = z.output<typeof ReturnAddress>;

const Authorisation = z.object({
  response_type: z.string(),
  scope: z.string().max(2000).optional(),
  code_challenge: z.string().regex(/^[\w-]{43}$/, "expected a SHA-256 digest in base64url"),
  code_challenge_method: z.literal("S256"),
  nonce: z.string().max(500).optional(),
  prompt: z.string().optional(),
});

const Redemption = z.object({
  code: z.string(),
  redirect_uri: z.string(),
  code_verifier: z.string().regex(/^[\w.~-]{43,128}$/, "expected 43 to 128 unreserved characters"),
});

export const authorisationPages = pageEndpoints({
  path: PATHS.authorisation,
  input: ReturnAddress,
  async handle(visit, query) {
    const { tenant, posted } = visit;
    requireOAuth(tenant);
    const client = await requireClient(tenant, query.client_id);
    if (!isRegistered(query.redirect_uri, client.redirect_uris)) {
      throw invalidParam("The app gave a return address that it has not registered");
    }
    try {
      return await authorise(visit, client, query);
    } catch (error) {
      if (!(error instanceof OAuthError)) throw error;
      const back = answer(query, { error: error.code, error_description: printable(error.message) });
      if (posted !== undefined) return redirect(back);
      if (error.code === "interaction_required") {
        // A browser brings its own fragment, which may hold a code, to a target with none (RFC 9110, section 10.2.2).
        return redirect(back.hash === "" ? new URL(`${back.href}#`) : back);
      }
      // Anyone may register, so a silent redirect would make this a link to anywhere (RFC 9700, section 4.11.2).
      return page(tenant, {
        title: "The app's request is not valid",
        error: error.message,
        status: 400,
        body: html`<p>It came from: <b>${describeDestination(back)}</b></p>
          <a class="button" href="${back.href}">Return to the app</a>`,
      });
    }
  },
});

async function authorise(visit: Visit, client: Client, query: ReturnAddress): Promise<Reply> {
  const { tenant, posted } = visit;
  requireGrantType(client, "authorization_code");
  const { prompt, ...request } = parse(Authorisation, query);
  if (request.response_type !== "code")
    throw new OAuthError("unsupported_response_type", "Only code is supported");
  const scope = parseScope(request.scope).text;

  const prompts = prompt?.split(" ") ?? [];
  if (prompts.includes("none")) throw new OAuthError("interaction_required", "The user is always asked");
  if (prompts.includes("create") || prompts.includes("login")) {
    await signBrowserOut(visit);
    const { client_id, redirect_uri, response_mode, state } = query;
    const next = withQuery(PATHS.authorisation, {
      ...request,
      client_id,
      redirect_uri,
      response_mode,
      state,
    });
    const signingUp = prompts.includes("create") && takesPasswordSignUps(tenant);
    return redirect(ownUrl(tenant, signingUp ? SIGN_UP : SIGN_IN, { next }));
  }

  const user = await signedInUser(visit);
  if (user === undefined) return askToSignIn(visit);
  if (posted === undefined) {
    const url = new URL(query.redirect_uri);
    const details = html`<p>Access goes to: <b>${describeDestination(url)}</b></p>`;
    return askConsent(visit, user, client, details, onwardTo(url));
  }
  await signBrowserOut(visit);
  if (!wasAllowed(posted)) throw new OAuthError("access_denied", "The user denied the request");
  const { code_challenge: challenge, nonce } = request;
  const grant = { clientId: client.client_id, scope, redirectUri: query.redirect_uri, challenge, nonce };
  const code = await createGrant(tenant, grant, CODE_LIFETIME_MS);
  await decideGrant(tenant, hashToken(code), user.userId);
  return redirect(answer(query, { code }));
}

function answer({ redirect_uri, response_mode, state }: ReturnAddress, outcome: Record<string, string>): URL {
  const separator = response_mode === "fragment" ? "#" : redirect_uri.includes("?") ? "&" : "?";
  const parameters = new URLSearchParams({ ...outcome, ...(state !== undefined && { state }) });
  return new URL(redirect_uri + separator + parameters.toString());
}

export async function redeemCode(exchange: Exchange, client: Client, parameters: unknown): Promise<object> {
  const { tenant } = exchange;
  const { code, redirect_uri: redirectUri, code_verifier: verifier } = parse(Redemption, parameters);
  const grant = await findGrant(tenant, code, client.client_id);
  if (!grant?.challenge || grant.validUntil <= tenant.clock.now()) {
    throw new OAuthError("invalid_grant", "The code is unknown or has expired");
  }
  if (
    grant.redirectUri !== redirectUri ||
    !safeEqual(hashToken(verifier).toString("base64url"), grant.challenge)
  ) {
    throw new OAuthError("invalid_grant", "The redirect_uri or the code_verifier does not match the request");
  }
  // Two parties have had the code and its verifier (RFC 6749, section 4.1.2).
  if (grant.state === "spent" && grant.userId !== null) {
    const session = await findOAuthSession(tenant, grant.userId, parseScope(grant.scope).deviceId);
    if (session?.clientId === grant.clientId) await endSession(tenant, session);
  }
  return openSession(exchange, client, grant);
}
