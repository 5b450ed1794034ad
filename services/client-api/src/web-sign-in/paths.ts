import type { Tenant } from "@insula/tenants";
import { z } from "zod";

export const SIGN_IN = "/_matrix/account/sign-in";
export const SIGN_UP = "/_matrix/account/sign-up";
export const RESET_PASSWORD = "/_matrix/account/reset-password";
export const SIGN_OUT = "/_matrix/account/sign-out";
export const ACCOUNT = "/_matrix/account/";
export const SSO_START = "/_matrix/sso/start";

type Query = Readonly<Record<string, string | undefined>>;

/** The page to go on to once signed in. It is put after the tenant's own URL, so it cannot lead elsewhere. */
export const Next = z
  .string()
  .max(8192)
  .startsWith("/_matrix/", "must be a page of this server")
  .default(ACCOUNT);

export function withQuery(path: string, query: Query): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) if (value !== undefined) search.set(name, value);
  return search.size === 0 ? path : `${path}?${search.toString()}`;
}

export function ownUrl(tenant: Tenant, path: string, query: Query = {}): URL {
  return new URL(tenant.publicUrl + withQuery(path, query));
}
