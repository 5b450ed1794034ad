// Who an account is at each of the tenant's sign-in providers.
import { boundedString, MatrixError, type UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { connectStatement, findIdentityOwner, type Identity, issuerOf } from "../sso/identities.ts";
import { providerOf } from "../sso/providers.ts";

export const ExternalId = z.object({ auth_provider: z.string(), external_id: boundedString(255).min(1) });
type ExternalId = z.output<typeof ExternalId>;

export function identityOf(
  tenant: Tenant,
  { auth_provider: id, external_id: subject }: ExternalId,
): Identity {
  return { issuer: issuerOf(providerOf(tenant, id)), subject };
}

export async function externalIdsOf(tenant: Tenant, userId: UserId): Promise<ExternalId[]> {
  const identities = await tenant.db.rows(sql<Identity>`
    SELECT issuer, subject FROM sso_identities WHERE tenant_id = $tenant AND user_id = ${userId}`);
  return identities.flatMap(({ issuer, subject }) => {
    const provider = tenant.settings.sso.providers.find((each) => issuerOf(each) === issuer);
    return provider ? { auth_provider: provider.id, external_id: subject } : [];
  });
}

/** Leaves alone the user's identities at providers that the tenant no longer has, since no one is shown those. */
export async function replaceExternalIds(
  tenant: Tenant,
  userId: UserId,
  ids: readonly ExternalId[],
): Promise<Statement[]> {
  const identities = ids.map((id) => identityOf(tenant, id));
  for (const identity of identities) {
    if (((await findIdentityOwner(tenant, identity)) ?? userId) !== userId) {
      throw new MatrixError(
        409,
        "M_UNKNOWN",
        `The external id ${identity.subject} belongs to another account`,
      );
    }
  }
  const issuers = tenant.settings.sso.providers.map(issuerOf);
  return [
    sql`DELETE FROM sso_identities WHERE tenant_id = $tenant AND user_id = ${userId} AND issuer = ANY (${issuers}::text[])`,
    ...identities.map((identity) => connectStatement(userId, identity)),
  ];
}
