// The last step of a client's single sign-on: a login token goes to the URL that the client gave.
import { issueShortToken } from "@insula/accounts/sessions";
import { html, isAppUrl, page, pageEndpoints, redirect } from "@insula/http/pages";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { describeDestination, onwardTo } from "../web-sign-in/destination.ts";
import { withQuery } from "../web-sign-in/paths.ts";
import {
  askToSignIn,
  formAs,
  signBrowserOut,
  signedInUser,
  signOutButton,
} from "../web-sign-in/signed-in.ts";

const HAND_OVER = "/_matrix/sso/hand-over";
const NOT_AN_APP = /^(javascript|vbscript|data|blob|file|about):$/;

export const RedirectUrl = z
  .string()
  .max(2000)
  .refine((url) => isAppUrl(url) && !NOT_AN_APP.test(new URL(url).protocol), "expected the URL of an app");

export function handOverPath(redirectUrl: string): string {
  return withQuery(HAND_OVER, { redirectUrl });
}

export const handOverPages = pageEndpoints({
  path: HAND_OVER,
  input: z.object({ redirectUrl: RedirectUrl }),
  async handle(visit, { redirectUrl }) {
    const { tenant, posted } = visit;
    const user = await signedInUser(visit);
    if (user === undefined) return askToSignIn(visit);
    const url = new URL(redirectUrl);
    if (posted === undefined && !isAllowed(tenant, url)) {
      return page(tenant, {
        title: "Continue to your app?",
        allow: onwardTo(url),
        body: html`<p><b>${describeDestination(url)}</b> will get full access to <b>${user.userId}</b>.</p>
          <p>If you do not know that app, or did not start this sign-in, close this page.</p>
          ${formAs(visit, user, html`<button>Continue</button>`)}
          ${signOutButton(visit, "Use another account")}`,
      });
    }
    await signBrowserOut(visit);
    const { token } = await issueShortToken(tenant, "login", user.userId);
    return redirect(withLoginToken(url, token), 302);
  },
});

/** Compares parts and not text, or `https://app.example` would allow `https://app.example.evil`. */
function isAllowed({ settings }: Tenant, url: URL): boolean {
  return settings.sso.allowed_redirects.some((entry) => {
    const { protocol, host, pathname } = new URL(entry);
    const below = `${url.pathname}/`.startsWith(pathname.endsWith("/") ? pathname : `${pathname}/`);
    return url.protocol === protocol && url.host === host && below;
  });
}

/** Leaves the client's own parameters spelt as it gave them. */
function withLoginToken(url: URL, token: string): URL {
  const pairs = url.search.slice(1).split("&");
  const kept = pairs.filter((pair) => pair !== "" && !new URLSearchParams(pair).has("loginToken"));
  return Object.assign(new URL(url), { search: [...kept, `loginToken=${token}`].join("&") });
}
