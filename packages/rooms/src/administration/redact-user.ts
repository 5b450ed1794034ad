import { type EventId, MatrixError, type RoomId, stringAt, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { sendMessage } from "../sending/send.ts";
import { stateOf } from "../state/room-state.ts";

const SCANNED_A_STEP = 5000;
const REDACTED_A_STEP = 50;

interface Sweep {
  readonly userId: UserId;
  /** Who redacts, unless the user is ours, is in the room, and `asAdmin` is false. */
  readonly admin: UserId;
  readonly asAdmin: boolean;
  readonly reason?: string;
  /** It goes back through the timeline from before this position. */
  readonly before: number;
  readonly limit: number;
}

interface Swept {
  readonly tried: number;
  readonly failures: [EventId, string][];
  /** Undefined once the start of the timeline has been reached. */
  readonly before: number | undefined;
}

/** The rooms in which the user has or had a membership, forgotten ones included. */
export async function roomsOnceEntered(tenant: Tenant, userId: UserId): Promise<RoomId[]> {
  const rows = await tenant.db.rows(sql<{ room_id: RoomId }>`
    SELECT room_id FROM rooms WHERE tenant_id = $tenant AND nid IN (
      SELECT room_nid FROM room_state WHERE tenant_id = $tenant AND state_key = ${userId} AND membership IS NOT NULL
    )`);
  return rows.map(({ room_id }) => room_id);
}

/** Redacts the next few of a user's messages, and of the joins that carry their name or avatar. */
export async function redactSome(tenant: Tenant, room: Room, sweep: Sweep): Promise<Swept> {
  const { userId, reason } = sweep;
  const limit = Math.min(sweep.limit, REDACTED_A_STEP);
  const page = await tenant.db.first(sql<{ nids: number[]; scanned: number; lowest: number }>`
    SELECT count(*) AS scanned, min(position) AS lowest,
      coalesce((array_agg(nid ORDER BY position DESC) FILTER (WHERE wanted))[:${limit}], '{}') AS nids
    FROM (
      SELECT nid, position, sender = ${userId} AND redacted_by IS NULL AND type <> 'm.room.redaction'
        AND (state_key IS NULL OR (type = 'm.room.member' AND state_key = sender)) AS wanted
      FROM events WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND position < ${sweep.before}
      ORDER BY position DESC LIMIT ${SCANNED_A_STEP}
    ) recent`);
  const found = await listEvents(tenant, page?.nids ?? []);
  const targets = found.filter(showsSomething);
  const isMember = tenant.owns(userId) && (await stateOf(tenant, room).membership(userId)) === "join";
  const sender = isMember && !sweep.asAdmin ? userId : sweep.admin;

  const failures: Swept["failures"] = [];
  await Promise.all(
    targets.map(async ({ eventId }) => {
      const content = { redacts: eventId, ...(reason === undefined ? {} : { reason }) };
      await sendMessage(tenant, room.roomId, { type: "m.room.redaction", sender, content }).catch(
        (error: unknown) => {
          if (!(error instanceof MatrixError)) throw error;
          failures.push([eventId, error.message]);
        },
      );
    }),
  );
  const rest = page?.scanned === SCANNED_A_STEP ? page.lowest : undefined;
  const isFull = page?.nids.length === limit;
  return {
    tried: targets.length,
    failures,
    before: isFull ? (found.at(-1)?.position ?? sweep.before) : rest,
  };
}

function showsSomething({ pdu: { state_key: stateKey, content } }: StoredEvent): boolean {
  return (
    stateKey === undefined || ["displayname", "avatar_url", "reason"].some((key) => stringAt(content, key))
  );
}
