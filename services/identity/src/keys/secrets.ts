import { type JsonObject, type SigningKey, signingKeyFromSeed, signJson } from "@insula/protocol";
import { randomBytes, randomString } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** Of the long-term key and of every ephemeral one: whoever checks an invitation tries each key. */
export const KEY_ID = "ed25519:0";

interface Secrets {
  readonly sealed_seed: Buffer;
  readonly pepper: string;
  readonly pepper_made_at: number;
}

export const newPepper = (): string => randomString(24);

/** They are made when the tenant's service is first used. */
export async function secretsOf(tenant: Tenant): Promise<Secrets> {
  const stored = await tenant.db.first(sql<Secrets>`
    SELECT sealed_seed, pepper, pepper_made_at FROM identity_secrets WHERE tenant_id = $tenant`);
  if (stored !== undefined) return stored;
  await tenant.db.run(sql`
    INSERT INTO identity_secrets (tenant_id, sealed_seed, pepper, pepper_made_at)
    VALUES ($tenant, ${tenant.sealer.seal(randomBytes(32))}, ${newPepper()}, ${tenant.clock.now()})
    ON CONFLICT DO NOTHING`);
  return secretsOf(tenant);
}

/** It is not the homeserver's key, whose rotation would void every waiting invitation. */
export async function longTermKey(tenant: Tenant): Promise<SigningKey> {
  return signingKeyFromSeed(KEY_ID, tenant.sealer.open((await secretsOf(tenant)).sealed_seed));
}

export async function signAsService(tenant: Tenant, object: JsonObject): Promise<JsonObject> {
  return signJson(object, tenant.serverName, await longTermKey(tenant));
}
