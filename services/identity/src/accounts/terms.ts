// https://spec.matrix.org/v1.19/identity-service-api/#terms-of-service
import { MatrixError, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export async function requireTerms(tenant: Tenant, userId: UserId): Promise<void> {
  const terms = tenant.settings.identity?.terms;
  if (terms === undefined) return;
  const accepted = await tenant.db.rows(sql<{ policy: string }>`
    SELECT policy FROM identity_acceptances
    WHERE tenant_id = $tenant AND user_id = ${userId} AND version = ${terms.version}`);
  if (Object.keys(terms.policies).every((id) => accepted.some(({ policy }) => policy === id))) return;
  throw new MatrixError(403, "M_TERMS_NOT_SIGNED", "Accept the identity service's terms first");
}

/** A document is accepted in any of its languages. A URL that is not one of the current terms is ignored. */
export async function acceptTerms(tenant: Tenant, userId: UserId, urls: readonly string[]): Promise<void> {
  const terms = tenant.settings.identity?.terms;
  if (terms === undefined) return;
  const policies = Object.entries(terms.policies)
    .filter(([, texts]) => Object.values(texts).some(({ url }) => urls.includes(url)))
    .map(([id]) => id);
  await tenant.db.run(sql`
    INSERT INTO identity_acceptances (tenant_id, user_id, policy, version)
    SELECT $tenant, ${userId}, unnest(${policies}::text[]), ${terms.version}
    ON CONFLICT (tenant_id, user_id, policy) DO UPDATE SET version = excluded.version`);
}
