// Rooms as an administrator lists them, under the names that Synapse's admin API gives.
import type { RoomId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

const CURRENT = sql`room_state s WHERE s.tenant_id = $tenant AND s.room_nid = r.nid AND to_position IS NULL`;

/** Of the room `r`'s current state event. Postgres will not read JSON that holds U+0000. */
function field(type: string, path: readonly string[]): Statement {
  return sql`(
    SELECT replace(json, ${String.raw`\u0000`}, ${String.raw`\ufffd`})::json #>> ${path}::text[] FROM events
    WHERE tenant_id = $tenant AND nid = (SELECT event_nid FROM ${CURRENT} AND s.type = ${type} AND s.state_key = ''))`;
}

const content = (type: string, key: string): Statement => field(type, ["content", key]);
const locals = ({ serverName }: Tenant): Statement =>
  sql`${CURRENT} AND membership = 'join' AND server = ${serverName}`;

export const RoomOrder = z.enum([
  "name",
  "canonical_alias",
  "joined_members",
  "joined_local_members",
  "version",
  "creator",
  "encryption",
  "federatable",
  "public",
  "join_rules",
  "guest_access",
  "history_visibility",
  "state_events",
]);
type RoomOrder = z.output<typeof RoomOrder>;

/** These put the largest first. */
const DESCENDING = new Set<RoomOrder>(["joined_members", "joined_local_members", "version", "state_events"]);

function columnsFor(tenant: Tenant): Record<RoomOrder, Statement> {
  return {
    name: content("m.room.name", "name"),
    canonical_alias: content("m.room.canonical_alias", "alias"),
    joined_members: sql`joined_count`,
    joined_local_members: sql`(SELECT count(*) FROM ${locals(tenant)})`,
    version: sql`lpad(version, 40, '0')`,
    creator: field("m.room.create", ["sender"]),
    encryption: content("m.room.encryption", "algorithm"),
    federatable: sql`(${content("m.room.create", "m.federate")} IS DISTINCT FROM 'false')`,
    public: sql`EXISTS (SELECT FROM published_rooms WHERE tenant_id = $tenant AND room_nid = r.nid AND network = '')`,
    join_rules: content("m.room.join_rules", "join_rule"),
    guest_access: content("m.room.guest_access", "guest_access"),
    history_visibility: content("m.room.history_visibility", "history_visibility"),
    state_events: sql`(SELECT count(*) FROM ${CURRENT})`,
  };
}

function summary(tenant: Tenant): Statement {
  const of = columnsFor(tenant);
  return sql`
    room_id, version, room_type, ${of.name} AS name, ${of.canonical_alias} AS canonical_alias,
    ${of.joined_members} AS joined_members, ${of.joined_local_members} AS joined_local_members,
    ${of.creator} AS creator, ${of.encryption} AS encryption, ${of.federatable} AS federatable,
    ${of.public} AS public, ${of.join_rules} AS join_rules, ${of.guest_access} AS guest_access,
    ${of.history_visibility} AS history_visibility, ${of.state_events} AS state_events`;
}

export function describeRoom(tenant: Tenant, roomId: RoomId): Promise<object | undefined> {
  return tenant.db.first(sql<object>`
    SELECT ${summary(tenant)}, ${content("m.room.topic", "topic")} AS topic,
      ${content("m.room.avatar", "url")} AS avatar,
      ${content("m.room.tombstone", "replacement_room")} AS replacement_room,
      ${field("m.room.tombstone", ["type"])} IS NOT NULL AS tombstoned,
      NOT EXISTS (SELECT FROM ${CURRENT} AND server = ${tenant.serverName} AND NOT forgotten) AS forgotten,
      (
        SELECT count(*) FROM devices WHERE tenant_id = $tenant AND user_id IN (SELECT state_key FROM ${locals(tenant)})
      ) AS joined_local_devices
    FROM rooms r WHERE tenant_id = $tenant AND room_id = ${roomId}`);
}

interface RoomQuery {
  readonly from: number;
  readonly limit: number;
  readonly order: RoomOrder;
  readonly reversed: boolean;
  /** Part of a name or of a canonical alias, in any case, or a whole room id. */
  readonly term?: string;
  readonly isPublic?: boolean;
  readonly isEmpty?: boolean;
}

/** Postgres may know the case of no letters but ASCII's, so it is told of those that the term has. */
function contains(text: Statement, term: string): Statement {
  const lower = Array.from(term, (letter) => sameLength(letter, letter.toLowerCase())).join("");
  const upper = Array.from(lower, (letter) => sameLength(letter, letter.toUpperCase())).join("");
  return sql`strpos(translate(${text}, ${upper}, ${lower}), ${lower}) > 0`;
}

function sameLength(letter: string, changed: string): string {
  return changed.length === letter.length ? changed : letter;
}

/** It reads one value of each of the tenant's rooms, to sort by, and the rest only for the page. */
export async function listRooms(
  tenant: Tenant,
  query: RoomQuery,
): Promise<{ rooms: object[]; total: number }> {
  const { from, limit, order, term, isPublic, isEmpty } = query;
  const of = columnsFor(tenant);
  const isFound = term
    ? sql`(room_id = ${term} OR ${contains(of.name, term)}
        OR ${contains(sql`split_part(${of.canonical_alias}, ':', 1)`, term)})`
    : sql`true`;
  const matching = sql`
    FROM rooms r WHERE tenant_id = $tenant AND ${isFound}
      AND ${isPublic === undefined ? sql`true` : sql`${of.public} = ${isPublic}`}
      AND ${isEmpty === undefined ? sql`true` : sql`(joined_count = 0) = ${isEmpty}`}`;
  const sorted =
    DESCENDING.has(order) === query.reversed
      ? sql`ORDER BY rank, room_id`
      : sql`ORDER BY rank DESC, room_id DESC`;
  const [rooms, count] = await Promise.all([
    tenant.db.rows(sql<object>`
      SELECT ${summary(tenant)}
      FROM (SELECT *, ${of[order]} AS rank ${matching} ${sorted} LIMIT ${limit} OFFSET ${from}) r ${sorted}`),
    tenant.db.first(sql<{ total: number }>`SELECT count(*) AS total ${matching}`),
  ]);
  return { rooms, total: count?.total ?? 0 };
}

interface Label {
  readonly name: string | null;
  readonly canonical_alias: string | null;
}

export async function roomLabels(tenant: Tenant, roomIds: readonly RoomId[]): Promise<Map<RoomId, Label>> {
  const of = columnsFor(tenant);
  const rows = await tenant.db.rows(sql<Label & { room_id: RoomId }>`
    SELECT room_id, ${of.name} AS name, ${of.canonical_alias} AS canonical_alias
    FROM rooms r WHERE tenant_id = $tenant AND room_id = ANY (${roomIds}::text[])`);
  return new Map(rows.map(({ room_id, ...label }) => [room_id, label]));
}
