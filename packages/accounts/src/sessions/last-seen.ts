import type { Exchange, Requester } from "@insula/http";
import { background } from "@insula/runtime";
import { sql } from "@insula/store";
import { perTenant, type Tenant, unlessUnavailable } from "@insula/tenants";

/** What the database holds, as far as this process knows. */
export interface Sighting {
  at: number;
  address: string | null;
  agent: string | null;
  writtenHere: boolean;
}

const STALE_MS = 5 * 60_000;
/** A client that hops between addresses must not cause a write each time. */
const MIN_GAP_MS = 60_000;
const BATCH_MS = 10_000;

type Seen = Pick<Requester, "userId" | "deviceId"> & { readonly at: number };

const unwritten = perTenant((): Seen[] => []);

export function userAgentOf({ request }: Exchange): string | null {
  return request.headers["user-agent"]?.slice(0, 255) ?? null;
}

/** Writes only now and then, and never keeps the request waiting. */
export function noteSighting(exchange: Exchange, { userId, deviceId }: Requester, last: Sighting): void {
  const { tenant, address } = exchange;
  const agent = userAgentOf(exchange);
  const at = tenant.clock.now();
  const moved = address !== last.address || agent !== last.agent;
  if (at - last.at < STALE_MS && (!moved || (last.writtenHere && at - last.at < MIN_GAP_MS))) return;
  Object.assign(last, { at, address, agent, writtenHere: true });
  if (!moved) return noteLater(tenant, { userId, deviceId, at });
  const update = tenant.db.run(sql`
    UPDATE devices SET last_seen_at = ${at}, last_seen_address = ${address}, last_seen_agent = ${agent}
    WHERE tenant_id = $tenant AND user_id = ${userId} AND device_id = ${deviceId}`);
  background(tenant.logger, "note when a device was seen", unlessUnavailable(update));
}

/** Every idle client causes one of these now and then, so they are written together. */
function noteLater(tenant: Tenant, seen: Seen): void {
  const batch = unwritten(tenant);
  if (batch.push(seen) === 1) setTimeout(() => writeTimes(tenant, batch.splice(0)), BATCH_MS).unref();
}

/** It passes over rows that are locked, so that it cannot deadlock with another write of many devices. */
function writeTimes(tenant: Tenant, batch: readonly Seen[]): void {
  if (tenant.stopping.aborted) return;
  const update = tenant.db.run(sql`
    WITH seen AS MATERIALIZED (
      SELECT user_id, device_id, at FROM unnest(
        ${batch.map(({ userId }) => userId)}::text[], ${batch.map(({ deviceId }) => deviceId)}::text[],
        ${batch.map(({ at }) => at)}::bigint[]
      ) given (user_id, device_id, at) JOIN devices USING (user_id, device_id)
      WHERE tenant_id = $tenant FOR NO KEY UPDATE OF devices SKIP LOCKED
    )
    UPDATE devices d SET last_seen_at = greatest(last_seen_at, at) FROM seen
    WHERE tenant_id = $tenant AND d.user_id = seen.user_id AND d.device_id = seen.device_id`);
  background(tenant.logger, "note when devices were seen", unlessUnavailable(update));
}
