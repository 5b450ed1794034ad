import { notFound } from "@insula/protocol";
import type { Tenant, TenantSettings } from "@insula/tenants";

export type Provider = TenantSettings["sso"]["providers"][number];

export function providerOf({ settings }: Tenant, id: string): Provider {
  const provider = settings.sso.providers.find((each) => each.id === id);
  if (provider === undefined) throw notFound("This server has no such sign-in provider");
  return provider;
}

export function offersSso({ settings: { sso } }: Tenant): boolean {
  return sso.providers.length > 0 || sso.preferred;
}

export function takesNewcomers({ settings }: Tenant, { new_accounts: policy }: Provider): boolean {
  return policy === "always" || (policy === "as_registration" && settings.registration !== "closed");
}
