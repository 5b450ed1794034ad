// https://spec.matrix.org/v1.19/appendices/#common-identifier-format
import { z } from "zod";
import { invalidParam, MatrixError } from "../errors.ts";
import { byteLength } from "../json/schemas.ts";
import { isServerName, type ServerName } from "./server-name.ts";

const MAX_ID_BYTES = 255;
const HASHED_ROOM_ID = /^![\w-]{43}$/;
const NEW_LOCALPART = /^[a-z0-9._=/+-]+$/;

export type UserId = string & z.$brand<"UserId">;
export type RoomId = string & z.$brand<"RoomId">;
export type RoomAlias = string & z.$brand<"RoomAlias">;
export type EventId = string & z.$brand<"EventId">;

export const UserId = z.string().refine(isUserId, refusalOf("user ID")).brand<"UserId">();
export const RoomId = z.string().refine(isRoomId, refusalOf("room ID")).brand<"RoomId">();
export const RoomAlias = z.string().refine(isRoomAlias, refusalOf("room alias")).brand<"RoomAlias">();
export const EventId = z.string().refine(isEventId, refusalOf("event ID")).brand<"EventId">();

function refusalOf(kind: string): string {
  return `Not a valid ${kind} of at most ${MAX_ID_BYTES} bytes`;
}

function isId(value: unknown, sigil: string): value is string {
  return (
    typeof value === "string" &&
    value.length > 1 &&
    value.startsWith(sigil) &&
    byteLength(value) <= MAX_ID_BYTES &&
    !value.includes("\0") &&
    value.isWellFormed()
  );
}

/** Accepts historical ids, whose localpart may be empty or hold anything but a colon and NUL. */
export function isUserId(value: unknown): value is UserId {
  return isId(value, "@") && domainOf(value) !== undefined;
}

/**
 * Any other is accepted in events, but not passed on to clients outside them.
 * https://spec.matrix.org/v1.19/appendices/#historical-user-ids
 */
export function isCompliantUserId(userId: UserId): boolean {
  return /^[!-~]+$/.test(localpartOf(userId));
}

export function isRoomId(value: unknown): value is RoomId {
  return isId(value, "!") && (HASHED_ROOM_ID.test(value) || domainOf(value) !== undefined);
}

export function isRoomAlias(value: unknown): value is RoomAlias {
  return isId(value, "#") && domainOf(value) !== undefined;
}

export function isEventId(value: unknown): value is EventId {
  return isId(value, "$");
}

/** The server name in any identifier. Room and event ids of newer room versions have none. */
export function domainOf(id: string): ServerName | undefined {
  const colon = id.indexOf(":");
  const domain = id.slice(colon + 1);
  return colon !== -1 && isServerName(domain) ? domain : undefined;
}

export function serverNameOf(id: UserId | RoomAlias): ServerName {
  const domain = domainOf(id);
  if (domain === undefined) throw invalidParam(`${id} does not end in a server name`);
  return domain;
}

export function localpartOf(id: UserId | RoomAlias): string {
  return id.slice(1, id.indexOf(":"));
}

export function userIdOf(localpart: string, serverName: ServerName): UserId {
  const userId = `@${localpart}:${serverName}`;
  if (!localpart.includes(":") && isUserId(userId)) return userId;
  throw new MatrixError(
    400,
    "M_INVALID_USERNAME",
    `A user name may not hold a colon or NUL, and the whole user ID must fit in ${MAX_ID_BYTES} bytes`,
  );
}

/** Whether a new account may have this localpart. `userIdOf` checks the length. */
export function isValidNewLocalpart(localpart: string): boolean {
  return NEW_LOCALPART.test(localpart);
}
