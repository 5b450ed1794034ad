import { reachableMedia } from "@insula/accounts/threepids";
import { type Html, html, type Page } from "@insula/http/pages";
import type { Tenant } from "@insula/tenants";
import { takesNewcomers } from "../sso/providers.ts";
import { SSO_START, withQuery } from "./paths.ts";

export function takesPasswordSignUps({ settings }: Tenant): boolean {
  return settings.password_login && settings.registration !== "closed";
}

export function resetsPasswords(tenant: Tenant): boolean {
  return tenant.settings.password_login && reachableMedia(tenant).length > 0;
}

/** Links and not forms, because a browser would hold each of the provider's own redirects to this page's CSP. */
export function providerLinks({ settings }: Tenant, next: string): Html {
  const links = settings.sso.providers.map(({ id, name }) => {
    const href = withQuery(SSO_START, { provider: id, next });
    return html`<a class="button secondary" href="${href}">Continue with ${name}</a>`;
  });
  return html`${links}`;
}

/** For a form that signs the user in, after which redirects may lead straight to a client that is allowed. */
export function onwardToClients({ settings }: Tenant): Page["allow"] {
  const schemes = new Set(settings.sso.allowed_redirects.map((url) => new URL(url).protocol));
  return { "form-action": [...schemes].join(" ") };
}

export function takesSignUps(tenant: Tenant): boolean {
  return (
    takesPasswordSignUps(tenant) || tenant.settings.sso.providers.some((each) => takesNewcomers(tenant, each))
  );
}
