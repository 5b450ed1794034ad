// Our copies of other servers' device lists. A copy counts only if no change to the list has been announced since its
// position, and a room has been shared with the user ever since. So nothing has to delete one that has gone stale.
import {
  type JsonObject,
  JsonObjectSchema,
  objectAt,
  parseJson,
  stringifyJson,
  type UserId,
} from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export type DeviceList = {
  /** By device id, as a key query gives them. */
  readonly devices: JsonObject;
  readonly master?: JsonObject;
  readonly selfSigning?: JsonObject;
};

interface Copy {
  readonly list: DeviceList;
  readonly streamId: number | null;
  readonly position: number;
}

/** Also how long an update that its server never sent can go unnoticed. */
const KEPT_MS = 24 * 60 * 60_000;

/** A condition: the user is in a room that one of ours is in. With `since`, both have been from that position on. */
export function sharesRoomWithUs(tenant: Tenant, userId: Statement, since?: Statement): Statement {
  const longEnough = since === undefined ? sql`true` : sql`from_position + 0 <= ${since}`;
  const joined = sql`tenant_id = $tenant AND to_position IS NULL AND membership = 'join' AND ${longEnough}`;
  return sql`EXISTS (
    SELECT FROM room_state theirs WHERE ${joined} AND state_key = ${userId} AND EXISTS (
      SELECT FROM room_state WHERE ${joined} AND room_nid = theirs.room_nid AND server = ${tenant.serverName}
    ))`;
}

/** A condition on the row `copy` of `remote_device_lists`. */
export const IS_LATEST = sql`NOT EXISTS (
  SELECT FROM device_list_changes
  WHERE tenant_id = $tenant AND user_id = copy.user_id AND viewer = '' AND position > copy.position)`;

/** Has an entry for each user who shares a room with us, and whose server therefore tells us of changes. */
export async function knownLists(
  tenant: Tenant,
  userIds: readonly UserId[],
): Promise<Map<UserId, Copy | undefined>> {
  const rows = await tenant.db.rows(sql<{
    id: UserId;
    json: string | null;
    stream_id: number | null;
    position: number;
  }>`
    SELECT id, json, stream_id, position FROM unnest(${userIds}::text[]) id
    LEFT JOIN LATERAL (
      SELECT * FROM remote_device_lists copy
      WHERE tenant_id = $tenant AND user_id = id AND expires_at > ${tenant.clock.now()} AND ${IS_LATEST}
        AND ${sharesRoomWithUs(tenant, sql`id`, sql`copy.position`)} OFFSET 0
    ) kept ON true
    WHERE ${sharesRoomWithUs(tenant, sql`id`)}`);
  return new Map(
    rows.map(({ id, json, stream_id: streamId, position }) => [
      id,
      json === null ? undefined : { list: decodeList(json), streamId, position },
    ]),
  );
}

function decodeList(json: string): DeviceList {
  const stored = JsonObjectSchema.parse(parseJson(json));
  return {
    devices: objectAt(stored, "devices") ?? {},
    master: objectAt(stored, "master"),
    selfSigning: objectAt(stored, "selfSigning"),
  };
}

/** `position` is where the log stood before the server was asked. */
export async function storeLists(
  tenant: Tenant,
  lists: ReadonlyMap<UserId, DeviceList>,
  { position, streamId }: { readonly position: number; readonly streamId?: number },
): Promise<void> {
  if (lists.size === 0) return;
  await tenant.db.run(sql`
    INSERT INTO remote_device_lists (tenant_id, position, stream_id, expires_at, user_id, json)
    SELECT $tenant, ${position}, ${streamId}, ${tenant.clock.now() + KEPT_MS}, * FROM unnest(
      ${[...lists.keys()]}::text[], ${Array.from(lists.values(), (list) => stringifyJson(list))}::text[]
    ) AS given (user_id, json) ORDER BY user_id
    ON CONFLICT (tenant_id, user_id) DO UPDATE
    SET position = excluded.position, stream_id = excluded.stream_id, expires_at = excluded.expires_at,
      json = excluded.json
    WHERE remote_device_lists.position <= excluded.position`);
}
