import { availableUserId } from "@insula/accounts";
import { limitRate, type Reply } from "@insula/http";
import { field, form, html, page, pageEndpoints, redirect, type Visit } from "@insula/http/pages";
import { z } from "zod";
import { requireRegistration } from "../registration/policy.ts";
import { Newcomer } from "../sso/newcomers.ts";
import { checkNewPassword, newPassword, newPasswordFields, refusalOf } from "./new-password.ts";
import { BrowserNotes } from "./notes.ts";
import { Next, ownUrl, SIGN_IN, SIGN_UP, withQuery } from "./paths.ts";
import { beginSignUp } from "./sign-up-steps.ts";
import { onwardToClients, providerLinks } from "./ways-in.ts";

const newcomers = new BrowserNotes("newcomer", Newcomer);

/** A name that is taken is never a way into the account that has it: the user picks another. */
export async function welcome(
  visit: Visit,
  newcomer: Newcomer,
  next: string,
  askForName: boolean,
): Promise<Reply> {
  const localpart = newcomer.claimedName;
  if (!askForName && localpart && !(await refusalOf(() => availableUserId(visit.tenant, localpart)))) {
    return beginSignUp(visit, { localpart, newcomer, next });
  }
  return redirect(ownUrl(visit.tenant, SIGN_UP, { next, sso: await newcomers.leave(visit, newcomer) }));
}

/** Asks for a name, and for a password unless a provider has vouched for the user. */
export const signUpPages = pageEndpoints({
  path: SIGN_UP,
  input: z.object({ next: Next, sso: z.string().optional() }),
  async handle(visit, { next, sso }) {
    const { tenant, posted, address } = visit;
    const newcomer = sso === undefined ? undefined : await newcomers.read(visit, sso);
    if (newcomer === undefined) requireRegistration(tenant);
    if (posted === undefined) return ask(visit, next, newcomer);

    const localpart = posted.get("user")?.trim() ?? "";
    const password = newcomer ? undefined : newPassword(posted);
    const refusal = await refusalOf(async () => {
      await availableUserId(tenant, localpart);
      if (password !== undefined) checkNewPassword(tenant, posted);
    });
    if (refusal !== undefined) return ask(visit, next, newcomer, refusal);
    await limitRate(tenant, "registration", address);
    return beginSignUp(visit, { localpart, password, newcomer, next });
  },
});

function ask(visit: Visit, next: string, newcomer: Newcomer | undefined, error?: string): Reply {
  const { tenant, posted } = visit;
  const value = posted?.get("user") ?? newcomer?.claimedName;
  const fields = html`${field({ name: "user", label: "User name", autocomplete: "username", value })}
    <p>Others will find you as <b>@name:${tenant.serverName}</b>. It cannot be changed later.</p>
    ${!newcomer && newPasswordFields("Password")}
    <button>Create account</button>`;
  const otherWays = html`${providerLinks(tenant, next)}
    <p>Have an account? <a href="${withQuery(SIGN_IN, { next })}">Sign in</a></p>`;
  return page(tenant, {
    title: newcomer ? "Pick a user name" : "Create an account",
    error,
    status: error === undefined ? 200 : 400,
    allow: onwardToClients(tenant),
    body: html`${form(visit, fields)} ${!newcomer && otherWays}`,
  });
}
