import {
  type JsonObject,
  MatrixError,
  type RoomId,
  stringifyJson,
  tooLarge,
  type UserId,
} from "@insula/protocol";
import { type Queries, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { changeBackups, ofBackup, requireBackup } from "./versions.ts";

export interface KeyData {
  readonly is_verified: boolean;
  readonly first_message_index: number;
  readonly forwarded_count: number;
  readonly session_data: JsonObject;
}

export interface BackedUpKey extends KeyData {
  readonly roomId: RoomId;
  readonly sessionId: string;
}

/** All of a backup, one room of it, or one session. */
export interface KeySelection {
  readonly roomId?: RoomId;
  readonly sessionId?: string;
}

interface Totals {
  readonly etag: string;
  readonly count: number;
}

const MAX_KEYS = 2_000_000;
const MAX_SESSION_DATA_BYTES = 16 * 1024;
const PAGE = 1000;

/** Of two keys for one session the backup keeps the verified one, then the earlier, then the less forwarded. */
export function storeBackedUpKeys(
  tenant: Tenant,
  userId: UserId,
  version: string,
  keys: readonly BackedUpKey[],
): Promise<Totals> {
  const data = keys.map(({ session_data }) => stringifyJson(session_data));
  if (data.some((text) => Buffer.byteLength(text) > MAX_SESSION_DATA_BYTES)) {
    throw tooLarge(`session_data may hold at most ${MAX_SESSION_DATA_BYTES} bytes`);
  }
  return changeBackups(tenant, userId, async (tx) => {
    const current = await requireBackup(tx, userId);
    if (String(current.version) !== version) {
      throw new MatrixError(403, "M_WRONG_ROOM_KEYS_VERSION", "That is not the current backup", {
        current_version: String(current.version),
      });
    }
    // A row that was updated rather than inserted has an xmax.
    const totals = await countIn(
      tx,
      ofBackup(userId, current.version),
      sql`
      INSERT INTO backed_up_keys AS old
        (tenant_id, user_id, version, room_id, session_id, is_verified, first_message_index, forwarded_count, session_data)
      SELECT $tenant, ${userId}, ${current.version}, * FROM unnest(
        ${keys.map(({ roomId }) => roomId)}::text[],
        ${keys.map(({ sessionId }) => sessionId)}::text[],
        ${keys.map(({ is_verified }) => is_verified)}::boolean[],
        ${keys.map(({ first_message_index }) => first_message_index)}::bigint[],
        ${keys.map(({ forwarded_count }) => forwarded_count)}::bigint[],
        ${data}::text[]
      )
      ON CONFLICT (tenant_id, user_id, version, room_id, session_id) DO UPDATE
      SET is_verified = excluded.is_verified, first_message_index = excluded.first_message_index,
        forwarded_count = excluded.forwarded_count, session_data = excluded.session_data
      WHERE (NOT excluded.is_verified, excluded.first_message_index, excluded.forwarded_count)
        < (NOT old.is_verified, old.first_message_index, old.forwarded_count)
      RETURNING (xmax = 0)::integer AS growth`,
    );
    if (totals.count > MAX_KEYS) throw tooLarge(`A backup may hold at most ${MAX_KEYS} keys`);
    return totals;
  });
}

export function deleteBackedUpKeys(
  tenant: Tenant,
  userId: UserId,
  version: string,
  selection: KeySelection,
): Promise<Totals> {
  return changeBackups(tenant, userId, async (tx) => {
    const backup = ofBackup(userId, (await requireBackup(tx, userId, version)).version);
    return countIn(
      tx,
      backup,
      sql`DELETE FROM backed_up_keys WHERE ${backup} AND ${selected(selection)} RETURNING -1 AS growth`,
    );
  });
}

/** Runs `change`, and moves the etag only if it touched a key. */
async function countIn(tx: Queries, backup: Statement, change: Statement): Promise<Totals> {
  const totals = await tx.first(sql<Totals>`
    WITH changed AS (${change})
    UPDATE key_backups
    SET etag = etag + (EXISTS (SELECT FROM changed))::integer, count = count + (SELECT coalesce(sum(growth), 0) FROM changed)
    WHERE ${backup} RETURNING etag::text, count`);
  if (totals === undefined) throw new Error("A backup vanished under its lock");
  return totals;
}

export interface KeyText {
  readonly roomId: RoomId;
  readonly sessionId: string;
  /** The key's data, as JSON. */
  readonly json: string;
}

/** Room by room, in pages, since a backup can be far larger than memory should hold. */
export async function* readBackedUpKeys(
  tenant: Tenant,
  userId: UserId,
  version: number,
  selection: KeySelection,
): AsyncGenerator<KeyText[], undefined> {
  let page: KeyText[] = [];
  do {
    const { roomId = "", sessionId = "" } = page.at(-1) ?? {};
    page = await tenant.db.rows(sql<KeyText>`
      SELECT room_id AS "roomId", session_id AS "sessionId", format(
        '{"is_verified":%s,"first_message_index":%s,"forwarded_count":%s,"session_data":%s}',
        is_verified::text, first_message_index, forwarded_count, session_data
      ) AS json
      FROM backed_up_keys
      WHERE ${ofBackup(userId, version)} AND ${selected(selection)} AND (room_id, session_id) > (${roomId}, ${sessionId})
      ORDER BY room_id, session_id LIMIT ${PAGE}`);
    yield page;
  } while (page.length === PAGE);
}

function selected({ roomId, sessionId }: KeySelection): Statement {
  if (roomId === undefined) return sql`true`;
  return sessionId === undefined
    ? sql`room_id = ${roomId}`
    : sql`room_id = ${roomId} AND session_id = ${sessionId}`;
}
