import { isDeepStrictEqual } from "node:util";
import type { RoomId } from "@insula/protocol";
import type { RequiredState } from "../rooms/required-state.ts";
import { type Cursor, LIVE, MAX_CONFIGS, type SentRoom, type State } from "./state.ts";

/** One request's working copy of a connection. Nothing counts as sent until the client returns the reply's `pos`. */
export class Connection {
  readonly #base: State;
  readonly changes = {
    rooms: new Map<RoomId, SentRoom>(),
    cursors: new Map<string, Cursor>(),
    configs: new Map<string, string>(),
  };

  constructor(base: State) {
    this.#base = base;
  }

  get hasChanged(): boolean {
    return this.changes.rooms.size + this.changes.cursors.size > 0;
  }

  room(roomId: RoomId): SentRoom | undefined {
    return this.changes.rooms.get(roomId) ?? this.#base.rooms.get(roomId);
  }

  roomIds(): Set<RoomId> {
    return new Set([...this.#base.rooms.keys(), ...this.changes.rooms.keys()]);
  }

  setRoom(roomId: RoomId, room: SentRoom): void {
    if (isDeepStrictEqual(room, this.#base.rooms.get(roomId))) this.changes.rooms.delete(roomId);
    else this.changes.rooms.set(roomId, room);
  }

  /** Does nothing for a room that has not been sent. */
  setRoomCursor(roomId: RoomId, stream: RoomStream, cursor: Cursor): void {
    const room = this.room(roomId);
    if (room !== undefined && room[stream] !== cursor) this.setRoom(roomId, { ...room, [stream]: cursor });
  }

  /** Notes that something happened after `since` that the client is not being told of. */
  fallBehind(roomId: RoomId, stream: RoomStream, since: number): void {
    if (this.room(roomId)?.[stream] === LIVE) this.setRoomCursor(roomId, stream, since);
  }

  cursor(name: string): Cursor | undefined {
    return this.changes.cursors.get(name) ?? this.#base.cursors.get(name);
  }

  setCursor(name: string, cursor: Cursor): void {
    if (this.cursor(name) !== cursor) this.changes.cursors.set(name, cursor);
  }

  config(digest: string): string | undefined {
    return this.changes.configs.get(digest) ?? this.#base.configs.get(digest);
  }

  keepConfig(config: RequiredState): void {
    const text = this.config(config.digest) === undefined ? config.toText() : undefined;
    if (text !== undefined && this.changes.configs.size < MAX_CONFIGS)
      this.changes.configs.set(config.digest, text);
  }
}

export type RoomStream = "events" | "receipts" | "accountData";

/** The position that a cursor stands for in a request whose `pos` is at `since`. Undefined if nothing was sent. */
export function positionOf(cursor: Cursor | null | undefined, since: number | undefined): number | undefined {
  return cursor === LIVE ? since : (cursor ?? undefined);
}
