import { membershipOf, type RoomId, stringAt } from "@insula/protocol";
import type { StoredEvent } from "@insula/rooms";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { readMembers } from "../../reading/members.ts";
import { heroesOf, readSummaries, type Summary } from "../../reading/summaries.ts";
import type { Reading } from "../reading.ts";
import type { Plan } from "./timelines.ts";

/** Five heroes, besides the viewer. */
const CANDIDATES = 6;
const HERO_ORDER: readonly (string | undefined)[] = ["join", "invite"];

export interface Membership {
  readonly joined_count: number;
  readonly invited_count: number;
  readonly heroes: { user_id: string; displayname?: string; avatar_url?: string }[] | undefined;
}

/** Who is in each room, or was when the viewer left it. Only a room with no name has heroes. */
export async function readMemberships(
  { tenant, viewer }: Reading,
  plans: readonly Plan[],
  isUnnamed: (roomId: RoomId) => boolean,
): Promise<Map<RoomId, Membership>> {
  const [current, past] = await Promise.all([
    readSummaries(
      tenant,
      plans.flatMap(({ room }) => (room.membership === "join" ? room.roomId : [])),
    ),
    readPastSummaries(
      tenant,
      plans.filter(({ room }) => room.membership !== "join"),
    ),
  ]);
  const rooms = plans.flatMap(({ standing, stateEnd: end = 0 }) => {
    const summary = current.get(standing.roomId) ?? past.get(standing.roomId);
    if (summary === undefined) return [];
    const members = new Set(isUnnamed(standing.roomId) ? heroesOf(summary, viewer.userId) : []);
    return { standing, summary, members, start: end, end };
  });
  const profiles = await readMembers(tenant, rooms);
  return new Map(
    rooms.map(({ standing: { roomId, roomNid }, summary, members }) => {
      const spans = profiles.get(roomNid) ?? [];
      const events = [...members].flatMap(
        (member) => spans.find(({ event }) => event.pdu.state_key === member)?.event ?? [],
      );
      const heroes = isUnnamed(roomId)
        ? events.toSorted((a, b) => rankOf(a) - rankOf(b)).map(heroOf)
        : undefined;
      return [roomId, { joined_count: summary.joined, invited_count: summary.invited, heroes }];
    }),
  );
}

function rankOf(event: StoredEvent): number {
  return HERO_ORDER.indexOf(membershipOf(event));
}

function heroOf({
  pdu: { state_key: member = "", content },
}: StoredEvent): NonNullable<Membership["heroes"]>[number] {
  return {
    user_id: member,
    displayname: stringAt(content, "displayname"),
    avatar_url: stringAt(content, "avatar_url"),
  };
}

/** It counts each room's members, but a client is sent a room that it has left only once or twice. */
async function readPastSummaries(tenant: Tenant, plans: readonly Plan[]): Promise<Map<RoomId, Summary>> {
  if (plans.length === 0) return new Map();
  const earliest = (memberships: readonly string[]): ReturnType<typeof sql> => sql`
    coalesce((
      array_agg(state_key ORDER BY from_position, state_key)
        FILTER (WHERE membership = ANY (${memberships}::text[]) AND server IS NOT NULL)
    )[1:${CANDIDATES}::integer], '{}')`;
  const rows = await tenant.db.rows(sql<Summary & { roomId: RoomId }>`
    SELECT id AS "roomId", false AS "isNamed", summary.* FROM unnest(
      ${plans.map(({ room }) => room.roomId)}::text[],
      ${plans.map(({ room }) => room.roomNid)}::bigint[],
      ${plans.map(({ stateEnd }) => stateEnd)}::bigint[]
    ) wanted (id, room, at), LATERAL (
      SELECT count(*) FILTER (WHERE membership = 'join') AS joined,
        count(*) FILTER (WHERE membership = 'invite') AS invited,
        ${earliest(["join", "invite"])} AS present, ${earliest(["leave", "ban"])} AS departed
      FROM room_state
      WHERE tenant_id = $tenant AND room_nid = room AND type = 'm.room.member'
        AND from_position <= at AND coalesce(to_position > at, true)
    ) summary`);
  return new Map(rows.map(({ roomId, ...summary }) => [roomId, summary]));
}
