import { forbidden, type UserId } from "@insula/protocol";
import { DuplicateError, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import type { Provider } from "./providers.ts";

/** The only thing by which a provider's user is matched to an account. Names and addresses can be reassigned. */
export const Identity = z.object({ issuer: z.string(), subject: z.string() });
export type Identity = z.output<typeof Identity>;

export function issuerOf({ issuer }: Provider): string {
  return new URL(issuer).href;
}

export async function findIdentityOwner(
  tenant: Tenant,
  { issuer, subject }: Identity,
): Promise<UserId | undefined> {
  const row = await tenant.db.first(sql<{ user_id: UserId }>`
    SELECT user_id FROM sso_identities WHERE tenant_id = $tenant AND issuer = ${issuer} AND subject = ${subject}`);
  return row?.user_id;
}

/** The providers through which the user can sign in. */
export async function connectedProviders(tenant: Tenant, userId: UserId): Promise<Provider[]> {
  const { providers } = tenant.settings.sso;
  if (providers.length === 0) return [];
  const rows = await tenant.db.rows(sql<{ issuer: string }>`
    SELECT issuer FROM sso_identities WHERE tenant_id = $tenant AND user_id = ${userId}`);
  return providers.filter((provider) => rows.some(({ issuer }) => issuer === issuerOf(provider)));
}

/** Pass a failed write's error to `explainConnected`. */
export function connectStatement(userId: UserId, { issuer, subject }: Identity): Statement {
  return sql`
    INSERT INTO sso_identities (tenant_id, issuer, subject, user_id)
    VALUES ($tenant, ${issuer}, ${subject}, ${userId})`;
}

export async function disconnect(tenant: Tenant, userId: UserId, provider: Provider): Promise<void> {
  await tenant.db.run(sql`
    DELETE FROM sso_identities WHERE tenant_id = $tenant AND user_id = ${userId} AND issuer = ${issuerOf(provider)}`);
}

export function explainConnected(error: unknown): unknown {
  const connected = error instanceof DuplicateError && error.constraint?.startsWith("sso_identities");
  return connected ? forbidden("That sign-in is already connected to an account") : error;
}
