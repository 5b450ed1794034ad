import type { ServerName } from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache, perTenant, type Tenant, withCacheOrStandby } from "@insula/tenants";
import type { Federation } from "../context.ts";
import { fetchKeys, fetchKeysThrough, type ServerKey, type WantedKeys } from "./fetch.ts";

/** By key id. */
export type ServerKeys = ReadonlyMap<string, ServerKey>;

/** Anyone can name a key that does not exist, and so have us call its server. */
const FETCH_RATE = { perSecond: 1 / 20, burst: 5 };
const KEPT_FOR_MS = 365 * 24 * 60 * 60_000;
/** How long a replica may go on trusting a key that another has seen retired. */
const CACHED_FOR_MS = 10 * 60_000;
const MAX_STORED_KEYS = 256;

const cachedKeys = localCache<{ readonly keys: ServerKeys; readonly loadedAt: number }>({
  share: 0.01,
  sizeOf: ({ keys }) => 100 + 200 * keys.size,
});
const fetches = perTenant(() => new Map<string, Promise<void>>());

/** Whether asking again could tell us more of the key at that time. */
export function isLacking(key: ServerKey | undefined, validAt: number): boolean {
  return key === undefined || (!key.retired && key.validUntil < validAt);
}

/** Every key of the server that is known, after one attempt to get those that are wanted. */
export async function keysOf(
  federation: Federation,
  serverName: ServerName,
  wanted: WantedKeys,
): Promise<ServerKeys> {
  const { keyIds, validAt } = wanted;
  const { tenant } = federation;
  if (serverName === tenant.serverName) return ownKeys(tenant);
  const suffice = (keys: ServerKeys): boolean =>
    keyIds.every((keyId) => !isLacking(keys.get(keyId), validAt));

  const inMemory = (): ServerKeys | undefined => {
    const cached = cachedKeys(tenant).peek(serverName);
    const isFresh = cached !== undefined && tenant.clock.now() - cached.loadedAt < CACHED_FOR_MS;
    return isFresh && suffice(cached.keys) ? cached.keys : undefined;
  };

  const stored = inMemory() ?? (await loadKeys(tenant, serverName));
  // Another request's fetch may have ended while the database was being read.
  const known = suffice(stored) ? stored : inMemory();
  if (known !== undefined) return known;

  await refreshKeys(federation, serverName);
  let keys = await loadKeys(tenant, serverName);
  const notaries = tenant.settings.federation.trusted_notaries.filter((name) => name !== tenant.serverName);
  // A notary's own keys come from it alone.
  for (const notary of notaries.includes(serverName) ? [] : notaries) {
    if (suffice(keys)) break;
    await once(tenant, `${serverName} ${notary}`, () => askNotary(federation, notary, serverName, wanted));
    keys = await loadKeys(tenant, serverName);
  }
  return keys;
}

/** Asks the server itself, unless it has been asked too often. */
export function refreshKeys(federation: Federation, serverName: ServerName): Promise<void> {
  const { tenant } = federation;
  return once(tenant, serverName, async () => {
    await storeKeys(tenant, serverName, await fetchKeys(federation, serverName));
    // So that there is no moment when the keys are neither being fetched nor in memory.
    await loadKeys(tenant, serverName);
  });
}

/** What a notary holds may be old, so it can add a key or prolong one, but not change one or bring it back. */
async function askNotary(
  federation: Federation,
  name: ServerName,
  serverName: ServerName,
  wanted: WantedKeys,
): Promise<void> {
  const { tenant } = federation;
  const keysNamed = async (keyIds: string[]): Promise<Iterable<ServerKey>> =>
    (await keysOf(federation, name, { keyIds, validAt: tenant.clock.now() })).values();
  const offered = await fetchKeysThrough(federation, { name, keysNamed }, serverName, wanted);
  const known = await loadKeys(tenant, serverName);
  const news = offered.filter(({ keyId, publicKey, validUntil }) => {
    const key = known.get(keyId);
    return key === undefined || (!key.retired && key.publicKey === publicKey && key.validUntil < validUntil);
  });
  await storeKeys(tenant, serverName, [...new Map(news.map((key) => [key.keyId, key])).values()]);
}

/** Concurrent callers share one fetch of that name, and its rate is limited. */
function once(tenant: Tenant, name: string, fetch: () => Promise<void>): Promise<void> {
  async function limited(): Promise<void> {
    const waitMs = await withCacheOrStandby(tenant, (cache) => cache.takeToken(`keys:${name}`, FETCH_RATE));
    if (waitMs === 0) await fetch();
  }
  const inFlight = fetches(tenant);
  const fetching = inFlight.get(name) ?? limited().finally(() => inFlight.delete(name));
  inFlight.set(name, fetching);
  return fetching;
}

function ownKeys({ signingKey: { keyId, publicKey }, oldKeys }: Tenant): ServerKeys {
  const old = oldKeys.map(({ expiredAt, ...key }) => ({ ...key, validUntil: expiredAt, retired: true }));
  const keys = [{ keyId, publicKey, validUntil: Infinity, retired: false }, ...old];
  return new Map(keys.map((key) => [key.keyId, key]));
}

async function loadKeys(tenant: Tenant, serverName: ServerName): Promise<ServerKeys> {
  const rows = await tenant.db.rows(sql<ServerKey>`
    SELECT key_id AS "keyId", public_key AS "publicKey", valid_until AS "validUntil", retired FROM server_keys
    WHERE tenant_id = $tenant AND server_name = ${serverName}
    ORDER BY expires_at DESC LIMIT ${MAX_STORED_KEYS}`);
  const keys = new Map(rows.map((key) => [key.keyId, key]));
  if (keys.size > 0) cachedKeys(tenant).set(serverName, { keys, loadedAt: tenant.clock.now() });
  return keys;
}

async function storeKeys(tenant: Tenant, serverName: ServerName, keys: readonly ServerKey[]): Promise<void> {
  if (keys.length === 0) return;
  await tenant.db.run(sql`
    INSERT INTO server_keys (tenant_id, server_name, expires_at, key_id, public_key, valid_until, retired)
    SELECT $tenant, ${serverName}, ${tenant.clock.now() + KEPT_FOR_MS}, * FROM unnest(
      ${keys.map(({ keyId }) => keyId)}::text[],
      ${keys.map(({ publicKey }) => publicKey)}::text[],
      ${keys.map(({ validUntil }) => validUntil)}::bigint[],
      ${keys.map(({ retired }) => retired)}::boolean[]
    )
    ON CONFLICT (tenant_id, server_name, key_id) DO UPDATE
    SET public_key = excluded.public_key, valid_until = excluded.valid_until, retired = excluded.retired,
      expires_at = excluded.expires_at`);
}
