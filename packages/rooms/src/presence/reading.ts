import type { RoomId, UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import { type Tenant, unlessUnavailable } from "@insula/tenants";
import { sharesRoom } from "../acquaintance/index.ts";
import { CURRENT_JOINS } from "../state/current-joins.ts";
import {
  findRecord,
  findRecords,
  type Presence,
  type PresenceRecord,
  type PresenceState,
  RECORD_COLUMNS,
} from "./records.ts";
import { activityGrainMs, readLastActive, readLastActives } from "./signs-of-life.ts";

export type PresenceContent = {
  readonly presence: PresenceState;
  readonly status_msg?: string;
  readonly last_active_ago?: number;
  readonly currently_active?: boolean;
};

export type PresenceEvent = {
  readonly type: "m.presence";
  readonly sender: UserId;
  readonly content: PresenceContent;
};

interface Range {
  /** Left out for an initial read, which gives everyone who is not offline or has a status message. */
  readonly since?: number;
  readonly upTo: number;
  /** Rooms that the viewer has just joined. Their members are given as in an initial read. */
  readonly newRoomIds?: readonly RoomId[];
  /** Users who have just joined one of the viewer's rooms. They are given even if nothing changed. */
  readonly newUserIds?: readonly UserId[];
}

/** The most recent changes are kept. */
const MAX_EVENTS = 5000;

function contentOf(presence: Presence, activeAt: number, now: number): PresenceContent {
  const lastActiveAt = Math.max(activeAt, presence.lastActiveAt);
  return {
    presence: presence.state,
    status_msg: presence.statusMsg ?? undefined,
    last_active_ago: lastActiveAt === 0 ? undefined : Math.max(0, now - lastActiveAt),
    currently_active: presence.state === "online" ? presence.currentlyActive : undefined,
  };
}

/** For any user, local or remote. The caller checks who is asking. */
export async function getPresence(tenant: Tenant, userId: UserId): Promise<PresenceContent> {
  if (!tenant.settings.presence.enabled) return { presence: "offline" };
  const record = await findRecord(tenant, userId);
  const activeAt = (await unlessUnavailable(readLastActive(tenant, userId))) ?? 0;
  return contentOf(record, activeAt, tenant.clock.now());
}

/** What changed in (since, upTo] for the viewer and those who share a room with them, in one query. */
export async function readPresence(tenant: Tenant, viewer: UserId, range: Range): Promise<PresenceEvent[]> {
  if (!tenant.settings.presence.enabled) return [];
  const { since, upTo, newRoomIds = [], newUserIds = [] } = range;
  const notable = sql`(state <> 'offline' OR status_msg IS NOT NULL)`;
  const changed =
    since === undefined
      ? sql`user_id = ${viewer} AND ${notable}`
      : sql`position > ${since} AND position <= ${upTo}`;
  const ownRooms = sql`SELECT room_nid FROM ${CURRENT_JOINS} AND state_key = ${viewer}`;
  const newRooms =
    since === undefined
      ? ownRooms
      : sql`
          SELECT own.* FROM unnest(${newRoomIds}::text[]) wanted, LATERAL (
            ${ownRooms} AND type = 'm.room.member'
              AND room_nid = (SELECT nid FROM rooms WHERE tenant_id = $tenant AND room_id = wanted) OFFSET 0
          ) own`;
  // `OFFSET 0` fixes the order of the joins. With statistics that lag, the planner may pair every room with every user.
  const members = sql`
    SELECT DISTINCT state_key FROM (${newRooms} OFFSET 0) room,
      LATERAL (SELECT state_key FROM ${CURRENT_JOINS} AND room_nid = room.room_nid OFFSET 0) one`;
  const records = await tenant.db.rows(sql<PresenceRecord>`
    SELECT ${RECORD_COLUMNS} FROM (
      SELECT * FROM (
        SELECT * FROM presence WHERE tenant_id = $tenant AND ${changed}
        UNION
        SELECT * FROM presence WHERE tenant_id = $tenant AND user_id = ANY (${newUserIds}::text[])
      ) candidate
      WHERE user_id = ${viewer} OR ${sharesRoom(viewer, sql`candidate.user_id`)}
      UNION
      SELECT found.* FROM (${members}) member,
        LATERAL (SELECT * FROM presence WHERE tenant_id = $tenant AND user_id = state_key OFFSET 0) found
      WHERE ${notable}
    ) told
    ORDER BY position DESC LIMIT ${MAX_EVENTS}`);
  return eventsOf(tenant, records);
}

/**
 * For a caller that knows whose presence it wants, and that the viewer may see it. It answers from memory where it
 * can. Presence that has changed again after `upTo` is left for the next read.
 */
export async function presenceOf(
  tenant: Tenant,
  userIds: readonly UserId[],
  upTo: number,
): Promise<PresenceEvent[]> {
  const records = [...(await findRecords(tenant, userIds)).values()];
  const told = records.filter(({ position }) => position > 0 && position <= upTo);
  return eventsOf(
    tenant,
    told.toSorted((a, b) => b.position - a.position),
  );
}

/**
 * The record of someone who stays online is not rewritten as they act, so the cache has their last activity. News,
 * which is what waiting syncs are woken with, is recent enough as it is.
 * https://spec.matrix.org/v1.19/client-server-api/#last-active-ago
 */
async function eventsOf(tenant: Tenant, records: readonly PresenceRecord[]): Promise<PresenceEvent[]> {
  const recent = tenant.clock.now() - activityGrainMs(tenant);
  const behind = records
    .filter(({ userId, state, updatedAt }) => state === "online" && updatedAt < recent && tenant.owns(userId))
    .map(({ userId }) => userId);
  const activeAt = behind.length === 0 ? undefined : await unlessUnavailable(readLastActives(tenant, behind));
  const now = tenant.clock.now();
  return records.map((record) => ({
    type: "m.presence",
    sender: record.userId,
    content: contentOf(record, activeAt?.get(record.userId) ?? 0, now),
  }));
}
