import type { User } from "@insula/accounts";
import type { Reply } from "@insula/http";
import { html, page, redirect, type Visit } from "@insula/http/pages";
import { forbidden } from "@insula/protocol";
import { beginAttempt, ONWARD_TO_PROVIDER } from "../sso/attempts.ts";
import { connectedProviders, disconnect, issuerOf } from "../sso/identities.ts";
import { providerOf } from "../sso/providers.ts";
import { ACCOUNT, ownUrl } from "../web-sign-in/paths.ts";
import { formAs, signOutButton } from "../web-sign-in/signed-in.ts";
import { ACTION, CHANGE_PASSWORD, linkTo } from "./action.ts";
import { usesPassword } from "./password.ts";

export async function overview(visit: Visit, user: User): Promise<Reply> {
  const { tenant, posted } = visit;
  const { userId } = user;
  const toConnect = posted?.get("connect");
  if (toConnect)
    return redirect(await beginAttempt(visit, providerOf(tenant, toConnect), { to: "connect", userId }));

  const connected = await connectedProviders(tenant, userId);
  const toDisconnect = posted?.get("disconnect");
  if (toDisconnect) {
    const provider = providerOf(tenant, toDisconnect);
    const hasAnother = connected.some((other) => issuerOf(other) !== issuerOf(provider));
    if (!hasAnother && !usesPassword(visit, user)) {
      throw forbidden(`${provider.name} is your only way to sign in`);
    }
    await disconnect(tenant, userId, provider);
    return redirect(ownUrl(tenant, ACCOUNT));
  }

  const providers = tenant.settings.sso.providers.map(({ id, name }) =>
    connected.some((provider) => provider.id === id)
      ? html`<button name="disconnect" value="${id}" class="secondary">Disconnect ${name}</button>`
      : html`<button name="connect" value="${id}" class="secondary">Connect ${name}</button>`,
  );
  return page(tenant, {
    title: "Your account",
    allow: ONWARD_TO_PROVIDER,
    body: html`<p>You are signed in as <b>${userId}</b>.</p>
      ${linkTo({ action: ACTION.profile }, "Profile", "button")}
      ${linkTo({ action: ACTION.devices }, "Devices", "button")}
      ${usesPassword(visit, user) && linkTo({ action: CHANGE_PASSWORD }, "Change your password", "button secondary")}
      ${linkTo({ action: ACTION.resetCrossSigning }, "Reset your encryption identity", "button secondary")}
      ${linkTo({ action: ACTION.deactivate }, "Deactivate your account", "button secondary")}
      ${signOutButton(visit, "Sign out of this page")}
      ${
        providers.length > 0 &&
        formAs(
          visit,
          user,
          html`<h2>Single sign-on</h2>
            ${providers}`,
        )
      }`,
  });
}
