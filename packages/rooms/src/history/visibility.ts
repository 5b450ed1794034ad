import { type Membership, stringAt, type UserId } from "@insula/protocol";
import { sql, unseen } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { eventsByNid } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { NOW } from "../state/intervals.ts";
import { type Period, type Range, visibleRanges } from "./visible-ranges.ts";

/** What one user may see of one room. This is the only check of history visibility. */
export class RoomView {
  /** In order. An event is visible when one of these holds its position. */
  readonly ranges: readonly Range[];
  readonly #memberships: readonly Period<Membership>[];
  readonly #worldReadable: boolean;

  constructor(memberships: readonly Period<Membership>[], visibilities: readonly Period<string>[]) {
    this.ranges = visibleRanges(memberships, visibilities);
    this.#memberships = memberships;
    this.#worldReadable = visibilities.some(({ to, value }) => to === NOW && value === "world_readable");
  }

  /** For a reader that knows the user to have been in the room for all that it reads. */
  static readonly JOINED_THROUGHOUT = new RoomView([{ from: -NOW, to: NOW, value: "join" }], []);

  canSee({ position }: Pick<StoredEvent, "position">): boolean {
    return (
      position !== undefined && this.ranges.some(([first, last]) => first <= position && position <= last)
    );
  }

  /**
   * The state is known all along a stretch that the user sees, and just before it. A lone event, such as the one
   * that withdrew their invite, shows nothing of the state.
   */
  canSeeStateAt(position: number): boolean {
    return this.ranges.some(([first, last]) => first < last && first - 1 <= position && position <= last);
  }

  /** Including any change made at that position. */
  membershipAt({ position }: Pick<StoredEvent, "position">): Membership {
    if (position === undefined) return "leave";
    return this.#memberships.findLast(({ from, to }) => from <= position && position < to)?.value ?? "leave";
  }

  /** Where the user first had a membership. */
  get arrival(): number | undefined {
    return this.#memberships[0]?.from;
  }

  joinedBefore(position: number): boolean {
    return this.#memberships.some(({ from, value }) => value === "join" && from < position);
  }

  /**
   * The latest position whose state the user may read: `NOW` for a member or in a world-readable room, and
   * otherwise where they last stopped being a member. Undefined if they may read nothing of the room.
   */
  get readsUpTo(): number | undefined {
    return this.#worldReadable ? NOW : this.#memberships.findLast(({ value }) => value === "join")?.to;
  }
}

/** State is shown whoever sent it. https://spec.matrix.org/v1.19/client-server-api/#ignoring-users */
export function isIgnored({ pdu }: Pick<StoredEvent, "pdu">, ignored: ReadonlySet<string>): boolean {
  return pdu.state_key === undefined && ignored.has(pdu.sender);
}

export async function viewOf(tenant: Tenant, userId: UserId, room: Pick<Room, "nid">): Promise<RoomView> {
  return (await viewsOf(tenant, userId, [room.nid])).get(room.nid) ?? new RoomView([], []);
}

interface Row {
  room_nid: number;
  from_position: number;
  to_position: number | null;
  event_nid: number;
  membership: Membership | null;
  forgotten: boolean;
}

/** By room nid, with one query. */
export async function viewsOf(
  tenant: Tenant,
  userId: UserId,
  roomNids: readonly number[],
): Promise<Map<number, RoomView>> {
  const rows = await tenant.db.rows(sql<Row>`
    SELECT s.* FROM unnest(${unseen(sql`${roomNids}::bigint[]`)}) wanted,
      (VALUES ('m.room.member', ${userId}), ('m.room.history_visibility', '')) AS k (type, state_key),
      LATERAL (
        SELECT room_nid, from_position, to_position, event_nid, membership, forgotten FROM room_state
        WHERE tenant_id = $tenant AND room_nid = wanted AND type = k.type AND state_key = k.state_key
        ORDER BY from_position
      ) s
    ORDER BY from_position`);
  const settings = await eventsByNid(
    tenant,
    rows.filter((row) => row.membership === null).map((row) => row.event_nid),
  );

  const rooms = new Map(
    roomNids.map((nid) => [
      nid,
      { memberships: new Array<Period<Membership>>(), visibilities: new Array<Period<string>>() },
    ]),
  );
  for (const { room_nid, from_position: from, to_position, event_nid, membership, forgotten } of rows) {
    const room = rooms.get(room_nid);
    if (room === undefined) continue;
    const to = to_position ?? NOW;
    if (membership === null) {
      const value = stringAt(settings.get(event_nid)?.pdu.content, "history_visibility") ?? "shared";
      room.visibilities.push({ from, to, value });
    } else if (forgotten && to === NOW) room.memberships = [];
    else room.memberships.push({ from, to, value: membership });
  }
  return new Map(
    Array.from(rooms, ([nid, room]) => [nid, new RoomView(room.memberships, room.visibilities)]),
  );
}
