import { findUser, requireActive, type User } from "@insula/accounts";
import { issueShortToken, redeemShortToken, shortTokenOwner } from "@insula/accounts/sessions";
import type { Reply } from "@insula/http";
import { form, hidden, type Html, html, redirect, type Visit } from "@insula/http/pages";
import { forbidden, type UserId } from "@insula/protocol";
import type { Statement } from "@insula/store";
import { ownUrl, SIGN_IN, SIGN_OUT, withQuery } from "./paths.ts";

// Being signed in to these pages stands in for interactive authentication, so it lasts only minutes. It is a
// short token, which a new password, a logout everywhere and a deactivation all revoke.
const COOKIE = "user";

/** For a user who has just proved who they are. `provided` must still find a row, as for `createSession`. */
export async function signBrowserIn(
  visit: Visit,
  userId: UserId,
  next: string,
  provided?: Statement,
): Promise<Reply> {
  const { tenant, cookies } = visit;
  await activeUser(visit, userId);
  const { token, expiresInMs } = await issueShortToken(tenant, "browser", userId);
  // Checked once the token is stored: a change of password from now on revokes it.
  if (provided && !(await tenant.db.first(provided)))
    throw forbidden("The account changed while you were signing in");
  cookies.set(COOKIE, token, expiresInMs / 1000);
  return redirect(ownUrl(tenant, next));
}

export async function signBrowserOut({ tenant, cookies }: Visit): Promise<void> {
  const token = cookies.get(COOKIE);
  if (token === undefined) return;
  await redeemShortToken(tenant, "browser", token);
  cookies.set(COOKIE, "", 0);
}

export async function signedInUser(visit: Visit): Promise<User | undefined> {
  const { tenant, cookies, posted } = visit;
  const token = cookies.get(COOKIE);
  const userId = token === undefined ? undefined : await shortTokenOwner(tenant, "browser", token);
  if (userId === undefined) return undefined;
  if (posted !== undefined && posted.get("as") !== userId) {
    throw forbidden("You have signed in as someone else since that page was shown. Go back and reload it.");
  }
  const user = await findUser(tenant, userId);
  return user?.locked || user?.deactivated ? undefined : user;
}

/** A form that acts for the user whom its page names, and for no one who signs in later. */
export function formAs(visit: Visit, { userId }: User, content: Html): Html {
  return form(visit, html`${hidden("as", userId)} ${content}`);
}

/** Comes back to the page that was asked for. */
export function askToSignIn({ tenant, request }: Visit): Reply {
  return redirect(ownUrl(tenant, SIGN_IN, { next: request.url }));
}

export function signOutButton(visit: Visit, label: string, next = visit.request.url): Html {
  return form(visit, html`<button class="secondary">${label}</button>`, withQuery(SIGN_OUT, { next }));
}

export async function activeUser({ tenant }: Visit, userId: UserId): Promise<User> {
  const user = await findUser(tenant, userId);
  if (user === undefined) throw forbidden("There is no such account");
  requireActive(user);
  return user;
}
