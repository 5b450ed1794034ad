// What changes with every sync lives in the cache alone. If it is lost, clients' next syncs restore it.
import type { UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { PresenceState } from "./records.ts";

/** A device says that its user is in this state, and is believed until that time. */
const Claim = z.object({ state: PresenceState, until: z.number() });
export type Claim = z.output<typeof Claim>;

const KEPT_MS = 60 * 60_000;

const keyOf = (userId: UserId): string => `presence:${userId}`;

/** By device, and only those that still hold. */
export async function readClaims(tenant: Tenant, userId: UserId): Promise<Map<string, Claim>> {
  const now = tenant.clock.now();
  const claims = new Map<string, Claim>();
  for (const [deviceId, json] of await tenant.cache.fields(keyOf(userId))) {
    const claim = Claim.parse(JSON.parse(json));
    if (claim.until > now) claims.set(deviceId, claim);
    else if (claim.until + KEPT_MS < now) await tenant.cache.deleteField(keyOf(userId), deviceId);
  }
  return claims;
}

export function writeClaim(tenant: Tenant, userId: UserId, deviceId: string, claim: Claim): Promise<void> {
  const ttlMs = claim.until - tenant.clock.now() + KEPT_MS;
  return tenant.cache.setField(keyOf(userId), deviceId, JSON.stringify(claim), ttlMs);
}

/** Activity is noted once in this time. */
export function activityGrainMs({ settings }: Tenant): number {
  return settings.presence.idle_after_ms / 10;
}

/** A hash of one field, because many hashes can be read at once. */
const activityKeyOf = (userId: UserId): string => `presence-activity:${userId}`;

/** 0 if unknown. */
export async function readLastActive(tenant: Tenant, userId: UserId): Promise<number> {
  return (await readLastActives(tenant, [userId])).get(userId) ?? 0;
}

export async function readLastActives(
  tenant: Tenant,
  userIds: readonly UserId[],
): Promise<Map<UserId, number>> {
  const hashes = await tenant.cache.fieldsOfMany(userIds.map(activityKeyOf));
  return new Map(userIds.map((userId, index) => [userId, Number(hashes[index]?.get("at") ?? 0)]));
}

export function writeLastActive(tenant: Tenant, userId: UserId): Promise<void> {
  const ttlMs = tenant.settings.presence.idle_after_ms + KEPT_MS;
  return tenant.cache.setField(activityKeyOf(userId), "at", String(tenant.clock.now()), ttlMs);
}

export async function dropClaims(tenant: Tenant, userId: UserId, exceptDeviceId?: string): Promise<void> {
  const others = [...(await readClaims(tenant, userId)).keys()].filter((each) => each !== exceptDeviceId);
  await Promise.all(others.map((deviceId) => tenant.cache.deleteField(keyOf(userId), deviceId)));
}
