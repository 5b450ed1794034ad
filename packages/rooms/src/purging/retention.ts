import { RoomId } from "@insula/protocol";
import { readLog, sql } from "@insula/store";
import {
  announceJob,
  handleJob,
  jobDueByStatement,
  jobStatement,
  RETENTION_REVIEW_JOB,
  type Tenant,
} from "@insula/tenants";
import { findRoom, type Room } from "../room.ts";
import { stateOf } from "../state/room-state.ts";
import { expireMessages, lifetimeIn, purgeTime } from "./lifetimes.ts";
import { FIRST_CURSOR, purgeMessages } from "./messages.ts";

const ROOMS_A_STEP = 200;
const WHOLE_STATE_WAIT_MS = 60_000;

async function policyOf(tenant: Tenant, key: string): Promise<{ room: Room; lifetime: number } | undefined> {
  // A job can be found before the write that scheduled it has been announced.
  await tenant.feed.reach((await readLog(tenant.db, 0, 0)).head);
  await tenant.catchUp();
  const room = await findRoom(tenant, RoomId.parse(key));
  const lifetime = room && (await lifetimeIn(tenant, stateOf(tenant, room)));
  return room === undefined || lifetime === undefined ? undefined : { room, lifetime };
}

const expire = handleJob(expireMessages, async ({ tenant, key, payload }) => {
  const policy = await policyOf(tenant, key);
  if (policy === undefined) return undefined;
  const now = tenant.clock.now();
  if (policy.room.isPartial) return { payload: null, at: now + WHOLE_STATE_WAIT_MS };

  const scope = { before: now - policy.lifetime };
  const { cursor } = await purgeMessages(tenant, policy.room.roomId, scope, payload ?? FIRST_CURSOR);
  if (cursor !== undefined) return { payload: cursor };
  await scheduleNext(tenant, key);
  return undefined;
});

/**
 * A message that is sent during a run has the job run again at once, which in a busy room would never end. So the run
 * sets its own next time, and then looks again, in case that overwrote an earlier one.
 */
async function scheduleNext(tenant: Tenant, key: string): Promise<void> {
  const at = await nextPurge(tenant, key);
  if (at === undefined) return;
  await tenant.db.run(jobStatement(tenant, expireMessages, { key, payload: null, at }));
  const again = (await nextPurge(tenant, key)) ?? at;
  if (again < at)
    await tenant.db.run(jobDueByStatement(tenant, expireMessages, { key, payload: null, at: again }));
}

async function nextPurge(tenant: Tenant, key: string): Promise<number | undefined> {
  const policy = await policyOf(tenant, key);
  const oldest = policy && (await oldestMessage(tenant, policy.room));
  return policy === undefined || oldest === undefined ? undefined : purgeTime(oldest, policy.lifetime);
}

async function oldestMessage(tenant: Tenant, room: Room): Promise<number | undefined> {
  const row = await tenant.db.first(sql<{ origin_ts: number }>`
    SELECT origin_ts FROM events
    WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND position IS NOT NULL AND state_key IS NULL
    ORDER BY origin_ts >> 20, origin_ts LIMIT 1`);
  return row?.origin_ts;
}

const review = handleJob(RETENTION_REVIEW_JOB, async ({ tenant, payload: after }) => {
  const rooms = await tenant.db.rows(sql<{ key: RoomId }>`
    SELECT room_id AS key FROM rooms WHERE tenant_id = $tenant AND room_id > ${after}
    ORDER BY room_id LIMIT ${ROOMS_A_STEP}`);
  const last = rooms.at(-1);
  if (last === undefined) return undefined;
  // As a commit, it cannot deadlock with the sends that schedule the same jobs.
  const statements = rooms.map(({ key }) =>
    jobDueByStatement(tenant, expireMessages, { key, payload: null }),
  );
  await tenant.commit({ changes: [], statements });
  announceJob(tenant, expireMessages);
  return { payload: last.key };
});

export const retentionJobs = [expire, review];
