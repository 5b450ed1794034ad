// What a client shows of a room in its list. After the first time, it is told only what has changed.
import type { RoomId } from "@insula/protocol";
import { isBumping, readBumps } from "@insula/rooms/listing";
import type { Reading } from "../reading.ts";
import { AVATAR, type Label, type Labels, NAME, readLabels } from "./labels.ts";
import { type Membership, readMemberships } from "./membership.ts";
import type { StateUpdate } from "./state.ts";
import type { Plan, Timeline } from "./timelines.ts";

type Room = Plan & Timeline & StateUpdate;

export interface Description extends Partial<Membership> {
  readonly name?: string | null;
  readonly avatar?: string | null;
  readonly is_dm?: boolean;
  readonly bump_stamp?: number;
}

export async function describeRooms(
  reading: Reading,
  rooms: readonly Room[],
): Promise<Map<RoomId, Description>> {
  const { tenant } = reading;
  const stirred = rooms.filter(({ room, after = 0 }) => room.activeAt > after);
  const unbumped = stirred.filter(
    (room) => room.room.membership === "join" && (room.isInitial || room.limited) && !lastBumpIn(room),
  );
  const [labels, bumps] = await Promise.all([
    readLabels(tenant, stirred),
    readBumps(
      tenant,
      unbumped.map(({ room }) => room.roomId),
    ),
  ]);
  const memberships = await readMemberships(
    reading,
    stirred.filter((room) => altersMembership(room, labels.get(room.room.roomId))),
    (roomId) => labels.get(roomId)?.name.text === null,
  );
  return new Map(
    rooms.map((room) => {
      const { roomId } = room.room;
      const { isDirect, isInitial, sent } = room;
      const description = {
        name: newText(room, NAME, labels.get(roomId)?.name),
        avatar: newText(room, AVATAR, labels.get(roomId)?.avatar),
        is_dm: isDirect === (!isInitial && sent?.isDirect === true) ? undefined : isDirect,
        bump_stamp: newBump(room, bumps.get(roomId)?.position ?? undefined),
        ...memberships.get(roomId),
      };
      return [roomId, description];
    }),
  );
}

/** Null for a label that was taken away. */
function newText(
  { changes, after }: Room,
  type: string,
  label: Label | undefined,
): string | null | undefined {
  if (label === undefined || after === undefined) return label?.text ?? undefined;
  const hasChanged =
    label.redactedAt > after || changes.some((row) => row.type === type && row.stateKey === "");
  return hasChanged ? label.text : undefined;
}

function altersMembership(room: Room, labels: Labels | undefined): boolean {
  if (labels === undefined) return false;
  if (room.isInitial || newText(room, NAME, labels.name) === null) return true;
  return room.changes.some(({ type }) => type === "m.room.member");
}

/** History that was fetched from other servers has no positions that could be compared with another room's. */
function lastBumpIn({ timeline }: Room): number | undefined {
  const position = timeline.findLast(isBumping)?.position ?? 0;
  return position > 0 ? position : undefined;
}

function newBump(room: Room, stored: number | undefined): number | undefined {
  const { membership, position } = room.room;
  const bump = membership === "join" ? (lastBumpIn(room) ?? stored) : position;
  if (room.after === undefined) return bump ?? position;
  return bump !== undefined && bump > room.after ? bump : undefined;
}
