// What may be said of a room to someone outside it.
import {
  allowedRoomIds,
  arrayAt,
  isJsonObject,
  joinRuleOf,
  type JsonObject,
  objectAt,
  requireRoomVersion,
  type RoomId,
  type RoomVersion,
  stringAt,
} from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { eventsByNid } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { admitsGuests } from "../membership/guests.ts";
import { lookupIn } from "../state/room-state.ts";
import { RoomSummary } from "./summary.ts";

export interface Description {
  readonly nid: number;
  readonly summary: RoomSummary;
  readonly federates: boolean;
  readonly serverAcl: JsonObject | undefined;
}

interface Row {
  nid: number;
  room_id: RoomId;
  version: string;
  joined_count: number;
  state: number[];
}

const DESCRIBED = [
  "m.room.avatar",
  "m.room.canonical_alias",
  "m.room.create",
  "m.room.encryption",
  "m.room.guest_access",
  "m.room.history_visibility",
  "m.room.join_rules",
  "m.room.name",
  "m.room.server_acl",
  "m.room.topic",
];

/** Leaves out the rooms of which our copy may be stale. It takes two queries at most, however many rooms. */
export async function describeRooms(
  tenant: Tenant,
  roomIds: readonly RoomId[],
): Promise<Map<RoomId, Description>> {
  if (roomIds.length === 0) return new Map();
  const current = sql`room_state WHERE tenant_id = $tenant AND room_nid = r.nid AND to_position IS NULL`;
  const rows = await tenant.db.rows(sql<Row>`
    SELECT nid, room_id, version, joined_count,
      ARRAY(SELECT event_nid FROM ${current} AND type = ANY (${DESCRIBED}::text[]) AND state_key = '') AS state
    FROM rooms r
    WHERE tenant_id = $tenant AND room_id = ANY (${roomIds}::text[]) AND cardinality(extremities) > 0
      AND (joined_count = 0 OR EXISTS (SELECT FROM ${current} AND membership = 'join' AND server = ${tenant.serverName}))`);
  const events = await eventsByNid(
    tenant,
    rows.flatMap(({ state }) => state),
  );
  const stateIn = (row: Row): StoredEvent[] => row.state.flatMap((nid) => events.get(nid) ?? []);
  return new Map(
    rows.map((row) => [row.room_id, describe(row, requireRoomVersion(row.version), stateIn(row))]),
  );
}

function describe(row: Row, version: RoomVersion, events: StoredEvent[]): Description {
  const state = lookupIn(events);
  const content = (type: string): JsonObject | undefined => state(type, "")?.pdu.content;
  const text = (type: string, key: string): string | undefined => stringAt(content(type), key);
  const rules = state("m.room.join_rules", "");
  return {
    nid: row.nid,
    federates: content("m.room.create")?.["m.federate"] !== false,
    serverAcl: content("m.room.server_acl"),
    summary: RoomSummary.parse({
      room_id: row.room_id,
      name: text("m.room.name", "name"),
      topic: plainTopic(content("m.room.topic")),
      canonical_alias: text("m.room.canonical_alias", "alias"),
      avatar_url: text("m.room.avatar", "url"),
      num_joined_members: row.joined_count,
      world_readable: text("m.room.history_visibility", "history_visibility") === "world_readable",
      guest_can_join: admitsGuests(content("m.room.guest_access")),
      join_rule: joinRuleOf(rules, version),
      room_type: text("m.room.create", "type"),
      allowed_room_ids: allowedRoomIds(rules, version),
      encryption: text("m.room.encryption", "algorithm"),
      room_version: version.id,
    }),
  };
}

/** https://spec.matrix.org/v1.19/client-server-api/#mroomtopic */
function plainTopic(content: JsonObject | undefined): string | undefined {
  const plain = arrayAt(objectAt(content, "m.topic"), "m.text")
    .filter(isJsonObject)
    .find(({ mimetype = "text/plain" }) => mimetype === "text/plain");
  return stringAt(plain, "body") ?? stringAt(content, "topic");
}
