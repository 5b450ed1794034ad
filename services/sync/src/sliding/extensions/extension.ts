import { isRoomId, type JsonObject, type RoomId } from "@insula/protocol";
import type { StoredEvent } from "@insula/rooms";
import type { Marks } from "../../reading/token.ts";
import { openWindow, type Window } from "../../reading/window.ts";
import { positionOf, type RoomStream } from "../connections/connection.ts";
import { LIVE } from "../connections/state.ts";
import type { Selected, Selection } from "../lists/selection.ts";
import type { Reading } from "../reading.ts";
import type { Extensions, Scope } from "../request.ts";

export interface ExtensionReading extends Reading {
  readonly selection: Selection;
  /** The timelines in this reply that reach back to before what the client had. */
  readonly pages: ReadonlyMap<RoomId, readonly StoredEvent[]>;
}

export interface Part {
  readonly content: JsonObject;
  /** Whether it is worth ending a long-poll for. */
  readonly hasNews: boolean;
  readonly marks?: Marks;
}

/** It is called even when it is not enabled, to note what the client misses meanwhile. */
export type Extension = (reading: ExtensionReading) => Promise<Part | undefined>;

/** For what belongs to no room: the window since the extension was last enabled. Undefined if it is not now. */
export async function windowFor(reading: Reading, name: keyof Extensions): Promise<Window | undefined> {
  const { tenant, viewer, request, connection, window, afresh } = reading;
  const cursor = connection.cursor(name);
  if (request.extensions[name] === undefined) {
    if (cursor === LIVE && window.since !== undefined) connection.setCursor(name, window.since);
    return undefined;
  }
  connection.setCursor(name, LIVE);
  if (cursor === undefined) return afresh;
  return cursor === LIVE ? window : openWindow(tenant, viewer, Math.min(cursor, window.upTo), window);
}

export function roomsIn({ selection }: ExtensionReading, scope: Scope | undefined): Selected[] {
  return scope === undefined ? [] : [...selection.rooms.values()].filter(({ match }) => match.isIn(scope));
}

/** An extension's rooms, by how much the client has of them. */
export interface Progress {
  readonly unsent: Selected[];
  /** Only those that may have news. */
  readonly live: Selected[];
  readonly behind: Selected[];
  /** The earliest position that any of `behind` has reached. */
  readonly behindSince: number;
}

/**
 * Notes that the client is brought up to date with `covered`, and falls behind in any other room that has had a
 * change of one of these kinds.
 */
export function advanceRooms(
  { connection, window }: Reading,
  stream: RoomStream,
  covered: readonly Selected[],
  kinds: readonly string[],
): Progress {
  const { since, known } = window;
  const changes = known && [...known.own, ...[...known.byRoom.values()].flat()];
  const changed = changes
    ? new Set(changes.flatMap(({ kind, roomId }) => (kinds.includes(kind) && isRoomId(roomId) ? roomId : [])))
    : connection.roomIds();
  const progress = {
    unsent: new Array<Selected>(),
    live: new Array<Selected>(),
    behind: new Array<Selected>(),
  };
  let behindSince = window.upTo;
  for (const selected of covered) {
    const { roomId } = selected.room;
    const cursor = connection.room(roomId)?.[stream];
    const after = positionOf(cursor, since);
    const hasChanged = changed.delete(roomId);
    if (after === undefined) progress.unsent.push(selected);
    else if (cursor !== LIVE) {
      progress.behind.push(selected);
      behindSince = Math.min(behindSince, after);
    } else if (hasChanged) progress.live.push(selected);
    connection.setRoomCursor(roomId, stream, LIVE);
  }
  if (since !== undefined) for (const roomId of changed) connection.fallBehind(roomId, stream, since);
  return { ...progress, behindSince };
}

export function idsOf(rooms: readonly Selected[]): RoomId[] {
  return rooms.map(({ room }) => room.roomId);
}
