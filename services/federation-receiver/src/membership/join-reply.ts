import { serverNameOf, stringAt } from "@insula/protocol";
import {
  CURRENT_JOINS,
  joinedServers,
  type Room,
  type RoomState,
  stateOf,
  type StoredEvent,
} from "@insula/rooms";
import { authChainOfState } from "@insula/rooms/graph";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { ServerView } from "../history/visibility.ts";
import { withEventLists } from "../replies.ts";

const HEROES = 5;

/** The room as it was before the join: https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv2send_joinroomideventid */
export async function joinReply(
  tenant: Tenant,
  room: Room,
  join: StoredEvent,
  omitMembers: boolean,
): Promise<string> {
  const before = stateOf(tenant, room, join.stateBefore);
  const whole = await before.nids();
  const state = omitMembers ? await withoutMembers(tenant, room, before, whole, join) : whole;
  const chain = await authChainOfState(tenant, [...state, join.nid]);
  const given = new Set(omitMembers ? state : []);
  const fields = {
    origin: tenant.serverName,
    event: join.pdu,
    members_omitted: omitMembers,
    servers_in_room: omitMembers ? await serversBefore(tenant, room, join) : undefined,
  };
  const view = new ServerView(tenant, room, serverNameOf(join.pdu.sender));
  return withEventLists(tenant, view, fields, { state, auth_chain: chain.filter((nid) => !given.has(nid)) });
}

/** The members that stay are those whom the join's own authorisation reads, and those who name a nameless room. */
async function withoutMembers(
  tenant: Tenant,
  room: Room,
  before: RoomState,
  whole: readonly number[],
  { pdu }: StoredEvent,
): Promise<number[]> {
  const others = await tenant.db.rows(sql<{ nid: number }>`
    SELECT nid FROM events WHERE tenant_id = $tenant AND nid = ANY (${whole}::bigint[]) AND type <> 'm.room.member'`);
  const [name, alias] = [await before.content("m.room.name"), await before.content("m.room.canonical_alias")];
  const heroes = name?.name || alias?.alias ? [] : await earliestMembers(tenant, room);
  const wanted = new Set([
    pdu.sender,
    stringAt(pdu.content, "join_authorised_via_users_server") ?? "",
    ...heroes,
  ]);
  const members = await before.getMany(Array.from(wanted, (userId) => ["m.room.member", userId]));
  return [...others, ...members].map(({ nid }) => nid);
}

async function earliestMembers(tenant: Tenant, room: Room): Promise<string[]> {
  const rows = await tenant.db.rows(sql<{ state_key: string }>`
    SELECT state_key FROM room_state
    WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND to_position IS NULL AND membership IN ('join', 'invite')
    ORDER BY from_position LIMIT ${HEROES + 1}`);
  return rows.map(({ state_key }) => state_key);
}

async function serversBefore(tenant: Tenant, room: Room, join: StoredEvent): Promise<string[]> {
  const theirs = serverNameOf(join.pdu.sender);
  const other = await tenant.db.first(sql`
    SELECT 1 FROM ${CURRENT_JOINS} AND room_nid = ${room.nid}
      AND server = ${theirs} AND event_nid <> ${join.nid} LIMIT 1`);
  return [...(await joinedServers(tenant, room))].filter(
    (server) => server !== theirs || other !== undefined,
  );
}
