import { NOW, paginationToken } from "@insula/rooms";
import { z } from "zod";

export const Direction = z.enum(["f", "b"]);

export const MAX_PAGE = 1000;

/** Before any position, and still short enough for a token. */
export const BEGINNING = -999_999_999_999_999;

/** The positions that lie between two tokens, read in `direction`. */
export function between(
  direction: "f" | "b",
  from: number | undefined,
  to: number | undefined,
): { direction: "f" | "b"; after: number; upTo: number } {
  const [after = BEGINNING, upTo = NOW] = direction === "f" ? [from, to] : [to, from];
  return { direction, after, upTo };
}

export function tokenIfAny(position: number | undefined): string | undefined {
  return position === undefined ? undefined : paginationToken(position);
}
