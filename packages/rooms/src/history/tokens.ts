import { z } from "zod";

/**
 * Every token names the point just after a position, so the tokens of sync and of pagination work in each
 * other's place. Sync adds what else it needs after an underscore. A token grants nothing.
 */
export const PositionToken = z
  .string()
  .regex(/^[st]-?\d{1,15}(_[\w.~-]*)?$/, "not a token that this server gave out")
  .transform((token) => Number.parseInt(token.slice(1), 10));

export function paginationToken(position: number): string {
  return `t${position}`;
}
