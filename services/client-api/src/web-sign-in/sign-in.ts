import type { Reply } from "@insula/http";
import { field, form, html, page, pageEndpoints, redirect, type Visit } from "@insula/http/pages";
import { forbidden } from "@insula/protocol";
import { z } from "zod";
import { checkCredentials, identifyUser, WRONG_CREDENTIALS } from "../login/credentials.ts";
import { Next, ownUrl, RESET_PASSWORD, SIGN_IN, SIGN_OUT, SIGN_UP, withQuery } from "./paths.ts";
import { signBrowserIn, signBrowserOut } from "./signed-in.ts";
import { onwardToClients, providerLinks, resetsPasswords, takesPasswordSignUps } from "./ways-in.ts";

const input = z.object({ next: Next });

export const signInPages = pageEndpoints({
  path: SIGN_IN,
  rateLimit: "login",
  input,
  async handle(visit, { next }) {
    const { tenant, posted } = visit;
    const { password_login: passwords, sso } = tenant.settings;
    if (!passwords && sso.providers.length === 0) throw forbidden("This server has no way to sign in");
    if (posted === undefined) return ask(visit, next);
    if (!passwords) throw forbidden("This server has no passwords: use single sign-on");
    const claim = await identifyUser(tenant, typedName(posted.get("user") ?? ""));
    const checked = await checkCredentials(tenant, claim, posted.get("password") ?? "");
    if (checked === undefined) return ask(visit, next, WRONG_CREDENTIALS);
    return signBrowserIn(visit, checked.userId, next, checked.provided);
  },
});

export const signOutPages = pageEndpoints({
  path: SIGN_OUT,
  input,
  async handle(visit, { next }) {
    if (visit.posted !== undefined) await signBrowserOut(visit);
    return redirect(ownUrl(visit.tenant, next));
  },
});

function typedName(typed: string): Parameters<typeof identifyUser>[1] {
  return typed.trim().indexOf("@") > 0 ? { medium: "email", address: typed } : { user: typed };
}

function ask(visit: Visit, next: string, error?: string): Reply {
  const { tenant, posted } = visit;
  const user = { name: "user", label: "User name or email address", autocomplete: "username" };
  const fields = html`${field({ ...user, value: posted?.get("user") })}
    ${field({ name: "password", label: "Password", type: "password", autocomplete: "current-password" })}
    <button>Sign in</button>`;
  const signUp = html`<p>New here? <a href="${withQuery(SIGN_UP, { next })}">Create an account</a></p>`;
  const reset = html`<p><a href="${withQuery(RESET_PASSWORD, { next })}">Forgot your password?</a></p>`;
  return page(tenant, {
    title: "Sign in",
    error,
    status: error === undefined ? 200 : 403,
    allow: onwardToClients(tenant),
    body: html`${tenant.settings.password_login && form(visit, fields)} ${providerLinks(tenant, next)}
    ${resetsPasswords(tenant) && reset} ${takesPasswordSignUps(tenant) && signUp}`,
  });
}
