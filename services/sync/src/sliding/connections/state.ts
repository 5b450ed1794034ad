// What a connection has been sent, and the differences in which that is stored.
import { RoomId } from "@insula/protocol";
import { z } from "zod";

/**
 * The position up to which the client has been told of something. Whatever it keeps up with is `LIVE`, which stands
 * for the position in its `pos`: so passing on a message changes nothing that is stored.
 */
export type Cursor = number;
export const LIVE: Cursor = -1;

export interface SentRoom {
  readonly events: Cursor;
  /** Null until the extension has covered the room. */
  readonly receipts: Cursor | null;
  readonly accountData: Cursor | null;
  readonly isJoined: boolean;
  readonly isDirect: boolean;
  readonly timelineLimit: number;
  /** Digests of the required state, and of the names of the lists that matched. */
  readonly requiredState: string;
  readonly lists: string;
  /** The nids of the latest member events that were loaded lazily. */
  readonly members: readonly number[];
}

/** The whole of a connection's state, or what one reply changed in it. */
export interface State {
  readonly rooms: ReadonlyMap<RoomId, SentRoom>;
  /** For what belongs to no room, by extension. */
  readonly cursors: ReadonlyMap<string, Cursor>;
  /** The texts that the latest digests of required state stand for. */
  readonly configs: ReadonlyMap<string, string>;
}

export const EMPTY: State = { rooms: new Map(), cursors: new Map(), configs: new Map() };

export const MAX_CONFIGS = 32;

export function merge(base: State, differences: readonly State[]): State {
  const rooms = new Map(base.rooms);
  for (const { rooms: changed } of differences) for (const [roomId, room] of changed) rooms.set(roomId, room);
  const all = [base, ...differences];
  return {
    rooms,
    cursors: new Map(all.flatMap(({ cursors }) => [...cursors])),
    configs: new Map(all.flatMap(({ configs }) => [...configs]).slice(-MAX_CONFIGS)),
  };
}

const Flag = z.number().transform(Boolean);
const Optional = z.number().nullable();

/** A row is a list, which takes under half the bytes of an object. */
const Row = z.tuple([
  z.number(),
  Optional,
  Optional,
  Flag,
  Flag,
  z.number(),
  z.string(),
  z.string(),
  z.array(z.number()),
]);

function rowOf(room: SentRoom): z.input<typeof Row> {
  const { events, receipts, accountData, isJoined, isDirect, timelineLimit, requiredState, lists, members } =
    room;
  const flags = [Number(isJoined), Number(isDirect)] as const;
  return [events, receipts, accountData, ...flags, timelineLimit, requiredState, lists, [...members]];
}

function roomOf(row: z.output<typeof Row>): SentRoom {
  const [events, receipts, accountData, isJoined, isDirect, timelineLimit, requiredState, lists, members] =
    row;
  return { events, receipts, accountData, isJoined, isDirect, timelineLimit, requiredState, lists, members };
}

/** `parent` names the version that it is a difference from. With none, it is the whole state. */
export interface Difference extends State {
  readonly parent?: string;
}

const Stored = z.object({
  parent: z.string().optional(),
  rooms: z.array(z.tuple([RoomId, Row.transform(roomOf)])).transform((entries) => new Map(entries)),
  cursors: z.array(z.tuple([z.string(), z.number()])).transform((entries) => new Map(entries)),
  configs: z.array(z.tuple([z.string(), z.string()])).transform((entries) => new Map(entries)),
});

export function encode({ parent, rooms, cursors, configs }: Difference): string {
  return JSON.stringify({
    parent,
    rooms: Array.from(rooms, ([roomId, room]) => [roomId, rowOf(room)]),
    cursors: [...cursors],
    configs: [...configs],
  });
}

/** Undefined for what another release wrote in another form. */
export function decode(text: string): Difference | undefined {
  return Stored.safeParse(JSON.parse(text)).data;
}
