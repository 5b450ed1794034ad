import { type JsonObject, objectAt, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { decodeKey, digestOf } from "./stored-key.ts";

export type KeyUsage = "master" | "self_signing" | "user_signing";

/** What one user has published, with the signatures that its viewer may see. */
export interface PublishedKeys {
  readonly devices: Map<string, JsonObject>;
  readonly crossSigning: Map<KeyUsage, JsonObject>;
}

interface KeyRow {
  user_id: UserId;
  device_id: string | null;
  display_name: string | null;
  usage: KeyUsage | null;
  digest: string;
  json: string;
}

interface SignatureRow {
  user_id: UserId;
  signer: UserId;
  digest: string;
  key_id: string;
  signature: string;
}

/** The keys of local users, each of whom gets an entry. Another server asks as no viewer. */
export async function publishedKeys(
  tenant: Tenant,
  userIds: readonly UserId[],
  viewer: UserId | undefined,
): Promise<Map<UserId, PublishedKeys>> {
  const rows = await tenant.db.rows(sql<KeyRow>`
    SELECT user_id, device_id, display_name, NULL AS usage, digest, json
    FROM device_keys JOIN devices USING (tenant_id, user_id, device_id)
    WHERE tenant_id = $tenant AND user_id = ANY (${userIds}::text[])
    UNION ALL
    SELECT user_id, NULL, NULL, usage, digest, json FROM cross_signing_keys
    WHERE tenant_id = $tenant AND user_id = ANY (${userIds}::text[]) AND (usage <> 'user_signing' OR user_id = ${viewer})`);
  const sign = await signaturesOn(tenant, userIds, viewer);

  const users = new Map(
    userIds.map((id): [UserId, PublishedKeys] => [id, { devices: new Map(), crossSigning: new Map() }]),
  );
  for (const { user_id: userId, device_id: deviceId, display_name: name, usage, digest, json } of rows) {
    const key = sign(userId, decodeKey(json), digest);
    if (usage !== null) users.get(userId)?.crossSigning.set(usage, key);
    if (deviceId !== null) {
      users
        .get(userId)
        ?.devices.set(deviceId, { ...key, unsigned: { device_display_name: name ?? undefined } });
    }
  }
  return users;
}

/** Gives a function that adds to a key the signatures of its owner, and of the viewer. */
export async function signaturesOn(
  tenant: Tenant,
  userIds: readonly UserId[],
  viewer: UserId | undefined,
): Promise<(owner: UserId, key: JsonObject, digest?: string) => JsonObject> {
  const rows = await tenant.db.rows(sql<SignatureRow>`
    SELECT s.* FROM unnest(${userIds}::text[]) owner, LATERAL (
      SELECT user_id, signer, digest, key_id, signature FROM key_signatures
      WHERE tenant_id = $tenant AND signer = ANY (ARRAY[owner, ${viewer}]) AND user_id = owner OFFSET 0
    ) s`);
  const byKey = new Map<string, SignatureRow[]>();
  for (const row of rows)
    byKey.set(row.digest + row.user_id, [...(byKey.get(row.digest + row.user_id) ?? []), row]);

  return (owner, key, digest = digestOf(key)) => {
    let signatures = objectAt(key, "signatures");
    for (const { signer, key_id: keyId, signature } of byKey.get(digest + owner) ?? []) {
      signatures = { ...signatures, [signer]: { ...objectAt(signatures, signer), [keyId]: signature } };
    }
    return { ...key, signatures };
  };
}

/** For each user, the devices that are asked about. None means all. */
export type KeyQuery = ReadonlyMap<UserId, readonly string[]>;

/** The reply to a key query, which is the same for clients and for servers. */
export function keyQueryReply(query: KeyQuery, users: ReadonlyMap<UserId, PublishedKeys>): JsonObject {
  const byUser = (pick: (keys: PublishedKeys, userId: UserId) => JsonObject | undefined): JsonObject =>
    Object.fromEntries(Array.from(users, ([userId, keys]) => [userId, pick(keys, userId)]));
  return {
    device_keys: byUser(({ devices }, userId) => {
      const wanted = new Set(query.get(userId));
      return Object.fromEntries(
        [...devices].filter(([deviceId]) => wanted.size === 0 || wanted.has(deviceId)),
      );
    }),
    master_keys: byUser(({ crossSigning }) => crossSigning.get("master")),
    self_signing_keys: byUser(({ crossSigning }) => crossSigning.get("self_signing")),
    user_signing_keys: byUser(({ crossSigning }) => crossSigning.get("user_signing")),
  };
}
