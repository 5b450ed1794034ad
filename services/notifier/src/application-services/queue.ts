import { sql, type Statement } from "@insula/store";
import {
  announceJob,
  type ApplicationService,
  ensureJobsStatement,
  jobKind,
  type QueuedWork,
  type Tenant,
} from "@insula/tenants";
import { z } from "zod";

/** Its key is a service's id. */
export const deliverJob = jobKind("deliver-to-application-service", z.null());

/** Bounds the queue of a service that never comes back. */
const KEPT_MS = 30 * 24 * 60 * 60_000;

/** Most entries only name something, which is read when it is sent. So an outage leaves one for each name. */
export interface Entry {
  readonly position: number;
  /**
   * The key is the nid of an `event`, the room of `typing`, and the user of `presence` and of a `device-list`. For
   * `key-count` it is the user and the device, as a JSON array. For `to-device` it is the position, a space and the
   * device, whose id may hold characters that only the store can turn back into text.
   */
  readonly kind: "event" | "typing" | "receipt" | "presence" | "to-device" | "device-list" | "key-count";
  readonly key: string;
  /** A `receipt`, a `to-device` message without its device, or for a `device-list` "changed" or "left". */
  readonly json: string;
}

export type Addressed = Omit<Entry, "json"> & {
  readonly service: ApplicationService;
  readonly json?: string;
};

/** `select` gives a service's id, and an entry's position, kind, key and json. */
export function enqueue(tenant: Tenant, select: Statement): Statement {
  return sql`
    INSERT INTO service_queue (tenant_id, expires_at, service_id, position, kind, key, json)
    SELECT DISTINCT ON (service_id, kind, key) $tenant, ${tenant.clock.now() + KEPT_MS}::bigint, *
    FROM (${select}) AS fresh (service_id, position, kind, key, json) ORDER BY service_id, kind, key, position DESC
    ON CONFLICT (tenant_id, service_id, kind, key) DO UPDATE
    SET position = excluded.position, expires_at = excluded.expires_at, json = excluded.json`;
}

/** Statements that fill the queues of those services. */
export interface Queued {
  readonly services: readonly ApplicationService[];
  readonly statements: readonly Statement[];
}

export function queueEntries(tenant: Tenant, entries: readonly Addressed[]): Queued {
  const select = sql`
    SELECT * FROM unnest(
      ${entries.map(({ service }) => service.id)}::text[],
      ${entries.map(({ position }) => position)}::bigint[],
      ${entries.map(({ kind }) => kind)}::text[],
      ${entries.map(({ key }) => key)}::text[],
      ${entries.map(({ json = "" }) => json)}::text[]
    )`;
  return {
    services: entries.map(({ service }) => service),
    statements: entries.length === 0 ? [] : [enqueue(tenant, select)],
  };
}

/** Adds what has the queues delivered. Undefined if nothing is queued. */
export function withDelivery(tenant: Tenant, ...parts: readonly Queued[]): QueuedWork | undefined {
  const serviceIds = parts.flatMap(({ services }) => services.map(({ id }) => id));
  if (serviceIds.length === 0) return undefined;
  return {
    statements: [
      ...parts.flatMap(({ statements }) => statements),
      ensureJobsStatement(tenant, deliverJob, serviceIds, null),
    ],
    announce: () => announceJob(tenant, deliverJob),
  };
}
