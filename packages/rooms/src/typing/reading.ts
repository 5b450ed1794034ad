import { crc32 } from "node:zlib";
import type { RoomId, UserId } from "@insula/protocol";
import type { Typists } from "./typists.ts";

interface TypingUpdate {
  /** The `user_ids` of an `m.typing` event for each room where the client's picture is out of date. */
  readonly rooms: Map<RoomId, UserId[]>;
  /** For the sync token: hexadecimal digits, usually none. It may change although `rooms` is empty. */
  readonly told: string;
}

interface Viewer {
  /** From the last update. Left out for an initial sync. Any text is safe. */
  readonly told?: string;
  /** A `Set` or a `Map`. */
  readonly joined: { readonly size: number; has(roomId: RoomId): boolean; keys(): Iterable<RoomId> };
  readonly ignored: ReadonlySet<string>;
}

/** Keeps the token short. Typing in further rooms is not shown until one of these falls silent. */
const MAX_ROOMS = 16;
const DIGITS = 8;

const digest = (text: string): string => crc32(text).toString(16).padStart(DIGITS, "0");
const NOBODY = digest("");

/**
 * Answers from memory. The token is not a position but a digest of what the client now shows, room by room. So
 * any replica can continue it, and typing that the server has forgotten, as after a flush, is still cleared.
 */
export function readTyping(typists: Typists, { told, joined, ignored }: Viewer): TypingUpdate {
  const shown = parseTold(told ?? "");
  const [few, many] = joined.size < typists.rooms.size ? [joined, typists.rooms] : [typists.rooms, joined];
  const active = [...few.keys()]
    .filter((roomId) => many.has(roomId))
    .toSorted()
    .map((roomId) => ({ roomId, userIds: typists.typingIn(roomId).filter((userId) => !ignored.has(userId)) }))
    .toSorted((a, b) => Number(a.userIds.length === 0) - Number(b.userIds.length === 0))
    .slice(0, MAX_ROOMS);

  const rooms = new Map<RoomId, UserId[]>();
  let nowTold = "";
  for (const { roomId, userIds } of active) {
    const [room, typing] = [digest(roomId), digest(userIds.join("\0"))];
    if (typing !== (told === undefined ? NOBODY : shown.get(room))) rooms.set(roomId, userIds);
    shown.delete(room);
    nowTold += room + typing;
  }

  const stale = new Set([...shown].flatMap(([room, typing]) => (typing === NOBODY ? [] : [room])));
  if (stale.size > 0)
    for (const roomId of joined.keys()) if (stale.has(digest(roomId))) rooms.set(roomId, []);
  return { rooms, told: nowTold };
}

function parseTold(told: string): Map<string, string> {
  const shown = new Map<string, string>();
  for (let at = 0; at < told.length && at < 2 * DIGITS * MAX_ROOMS; at += 2 * DIGITS) {
    shown.set(told.slice(at, at + DIGITS), told.slice(at + DIGITS, at + 2 * DIGITS));
  }
  return shown;
}
