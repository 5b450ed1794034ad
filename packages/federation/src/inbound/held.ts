// Events that must wait are held in Postgres and placed by a job, so that their transaction is answered at once.
import { type Json, MatrixError, notFound, parseJson, RoomId, ServerName } from "@insula/protocol";
import { findRoom, writeRoom } from "@insula/rooms";
import { placeExpulsion } from "@insula/rooms/receiving";
import { sql } from "@insula/store";
import {
  announceJob,
  ensureJobsStatement,
  handleJob,
  type JobHandler,
  jobKind,
  perTenant,
  type Tenant,
} from "@insula/tenants";
import { z } from "zod";
import type { Federation } from "../context.ts";
import { verifyEvents } from "../events/verify.ts";
import { isJoining } from "../membership/pending-joins.ts";
import { isAllowedIn, isResident } from "./access.ts";
import { placeAcrossGap } from "./gap.ts";

const MAX_HELD_PER_ORIGIN = 2000;
const HELD_FOR_MS = 60 * 60_000;
const EVENTS_PER_RUN = 50;
const MAX_RUNS_PER_ORIGIN = 8;
const WAIT_MS = 200;
/** For an origin that could not be reached. */
const RETRY_AFTER_MS = [1000, 10_000, 60_000];

/** Keyed by origin and room, so that neither a slow server nor a slow room holds up another. It counts failures. */
const placeHeld = jobKind("place-held-events", z.int());
const Key = z.tuple([ServerName, RoomId]);

const runsByOrigin = perTenant(() => new Map<ServerName, number>());

/** Says false, holding nothing, if the origin has too many waiting already. */
export async function holdEvents(
  tenant: Tenant,
  origin: ServerName,
  roomId: RoomId,
  texts: readonly string[],
): Promise<boolean> {
  const held = await tenant.db.first(sql<{ count: number }>`
    SELECT count(*) FROM held_events WHERE tenant_id = $tenant AND origin = ${origin}`);
  if ((held?.count ?? 0) + texts.length > MAX_HELD_PER_ORIGIN) return false;
  await tenant.db.run(
    sql`
      INSERT INTO held_events (tenant_id, origin, room_id, expires_at, json)
      SELECT $tenant, ${origin}, ${roomId}, ${tenant.clock.now() + HELD_FOR_MS}, unnest(${texts}::text[])`,
    ensureJobsStatement(tenant, placeHeld, [JSON.stringify([origin, roomId])], 0),
  );
  announceJob(tenant, placeHeld);
  return true;
}

export function heldEventsHandler(egress: Federation["egress"]): JobHandler {
  return handleJob(placeHeld, async ({ tenant, key, payload: failures, signal }) => {
    const [origin, roomId] = Key.parse(JSON.parse(key));
    const runs = runsByOrigin(tenant);
    const later = { payload: failures, at: tenant.clock.now() + WAIT_MS };
    if ((runs.get(origin) ?? 0) >= MAX_RUNS_PER_ORIGIN) return later;
    runs.set(origin, (runs.get(origin) ?? 0) + 1);
    try {
      if (await isJoining(tenant, roomId)) return later;
      return await placeSome({ tenant, egress, origin, roomId, signal }, failures);
    } finally {
      const left = (runs.get(origin) ?? 1) - 1;
      if (left === 0) runs.delete(origin);
      else runs.set(origin, left);
    }
  });
}

interface Run extends Federation {
  readonly origin: ServerName;
  readonly roomId: RoomId;
  readonly signal: AbortSignal;
}

/** Gives the job's next step. An event that cannot be placed is dropped, and fetched again if a later one needs it. */
async function placeSome(
  run: Run,
  earlierFailures: number,
): Promise<{ payload: number; at?: number } | undefined> {
  const { tenant, origin, roomId } = run;
  const held = sql`tenant_id = $tenant AND origin = ${origin} AND room_id = ${roomId}`;
  const rows = await tenant.db.rows(sql<{ seq: number; json: string }>`
    SELECT seq, json FROM held_events WHERE ${held} ORDER BY seq LIMIT ${EVENTS_PER_RUN}`);
  let failures = earlierFailures;
  for (const { seq, json } of rows) {
    const error = await placeOne(run, parseJson(json));
    // Requests fail when the process stops, and that must not cost the event.
    run.signal.throwIfAborted();
    const waitMs = error?.status === 502 || error?.status === 429 ? RETRY_AFTER_MS[failures] : undefined;
    if (waitMs !== undefined) return { payload: failures + 1, at: tenant.clock.now() + waitMs };
    if (error === undefined) failures = 0;
    else
      tenant.logger.info(
        { origin, roomId, errcode: error.errcode },
        "dropped an event for want of its history",
      );
    await tenant.db.run(sql`DELETE FROM held_events WHERE ${held} AND seq = ${seq}`);
  }
  return rows.length < EVENTS_PER_RUN ? undefined : { payload: failures };
}

/** Gives what kept an event that is wanted from being placed. */
async function placeOne(run: Run, json: Json): Promise<MatrixError | undefined> {
  const { tenant, origin, roomId } = run;
  await tenant.catchUp();
  const room = await findRoom(tenant, roomId);
  const isWanted = room && (await isResident(tenant, room)) && (await isAllowedIn(tenant, room, origin));
  const [event] = isWanted ? await verifyEvents(run, room, [json]) : [];
  if (room === undefined || event === undefined) return undefined;
  try {
    const { outcome } = await placeAcrossGap({ ...run, server: origin, room }, event);
    if (outcome === "missing") throw notFound("The event's history is not to be had");
    return undefined;
  } catch (error) {
    if (!(error instanceof MatrixError)) throw error;
    return (await writeRoom(tenant, roomId, (draft) => placeExpulsion(draft, event))) ? undefined : error;
  }
}
