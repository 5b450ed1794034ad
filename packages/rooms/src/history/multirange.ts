import { NOW } from "../state/intervals.ts";
import type { RoomView } from "./visibility.ts";

/** The positions in the view that lie above `after` and no higher than `upTo`, as text for an `int8multirange`. */
export function multirangeOf(
  { ranges }: RoomView,
  { after = -NOW, upTo = NOW }: { readonly after?: number; readonly upTo?: number } = {},
): string {
  const parts = ranges
    .filter(([first, last]) => after < upTo && after < last && first <= upTo)
    .map(([first, last]) => `[${Math.max(first, after + 1)},${Math.min(last, upTo)}]`);
  return `{${parts.join(",")}}`;
}
