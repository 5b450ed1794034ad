import { invalidParam } from "@insula/protocol";
import { PositionToken } from "@insula/rooms";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

/** The letter that begins each mark in a token. To add a mark, give it a letter here. */
const LETTERS = {
  typing: "t",
  members: "m",
  toDevice: "d",
  keys: "k",
  connection: "c",
  corrections: "x",
} as const;

/** What the client has been told that a position cannot express. A mark holds no underscore, and may be forged. */
export type Marks = { readonly [Name in keyof typeof LETTERS]?: string };

export interface SyncToken {
  readonly position: number;
  readonly marks: Marks;
}

/** `s<position>`, and then `_<letter><mark>` for each mark that is not empty. */
export const SyncToken = z
  .string()
  .max(2048)
  .refine((text) => PositionToken.safeParse(text).success, "not a token that this server gave out")
  .transform((text): SyncToken => {
    const parts = text.split("_").slice(1);
    const marks = Object.entries(LETTERS).map(([name, letter]): [string, string] => [
      name,
      parts.find((part) => part.startsWith(letter))?.slice(1) ?? "",
    ]);
    const position = PositionToken.parse(text);
    return text.startsWith("s") ? { position, marks: Object.fromEntries(marks) } : tokenAt(position);
  });

/** For a place in the log that no sync led to, and which therefore acknowledges no to-device message. */
export function tokenAt(position: number): SyncToken {
  return { position, marks: { toDevice: "0" } };
}

/**
 * How far a token acknowledges to-device messages: to its position, or to its mark if some were left behind. Sliding
 * sync's acknowledges none, because the extension has a token of its own.
 */
export function toDeviceReceived({ position, marks: { toDevice = "", connection } }: SyncToken): number {
  if (connection) return 0;
  return Math.max(0, /^\d{1,15}$/.test(toDevice) ? Math.min(Number(toDevice), position) : position);
}

export function formatToken({ position, marks }: SyncToken): string {
  const byName: Record<string, string | undefined> = marks;
  const parts = Object.entries(LETTERS).map(([name, letter]) =>
    byName[name] ? `_${letter}${byName[name]}` : "",
  );
  return `s${position}${parts.join("")}`;
}

/** Another replica may have heard of a write before this one, but no token can be ahead of the database. */
export async function reachToken(tenant: Tenant, token: SyncToken | undefined): Promise<void> {
  if (token === undefined) return;
  await tenant.feed.reach(token.position);
  if (token.position > tenant.feed.position) {
    throw invalidParam("The token is ahead of this server: start again without one");
  }
}
