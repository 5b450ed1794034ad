import type { Membership } from "@insula/protocol";
import { NOW } from "../state/intervals.ts";

/** A value that holds from one position up to, but not at, another. */
export interface Period<T> {
  readonly from: number;
  readonly to: number;
  readonly value: T;
}

/** Both ends are included. */
export type Range = readonly [first: number, last: number];

/**
 * Cuts the timeline wherever the user's membership or the room's setting changes, and keeps the stretches that
 * the user may see. A stretch includes the events at both its ends, as the spec lets either side of such an event
 * allow it. Both lists are in order.
 * https://spec.matrix.org/v1.19/client-server-api/#room-history-visibility
 */
export function visibleRanges(
  memberships: readonly Period<Membership>[],
  visibilities: readonly Period<string>[],
): Range[] {
  const edges = new Set([
    -NOW,
    NOW,
    ...[...memberships, ...visibilities].flatMap(({ from, to }) => [from, to]),
  ]);
  const cuts = [...edges].toSorted((a, b) => a - b);
  const lastJoin = memberships.findLast(({ value }) => value === "join")?.from ?? -NOW;
  const membershipAt = reader(memberships);
  const visibilityAt = reader(visibilities);

  const ranges: [number, number][] = [];
  let before: Membership | undefined;
  for (const [index, first] of cuts.slice(0, -1).entries()) {
    const membership = membershipAt(first);
    const allowed = mayRead(membership, visibilityAt(first), first < lastJoin);
    // Whoever was invited or knocked must learn that this has ended, though they could see nothing else.
    const turnedAway =
      (before === "invite" || before === "knock") && (membership === "leave" || membership === "ban");
    before = membership;
    if (!allowed && !turnedAway) continue;
    const last = allowed ? (cuts[index + 1] ?? NOW) : first;
    const previous = ranges.at(-1);
    if (previous?.[1] === first) previous[1] = last;
    else ranges.push([first, last]);
  }
  return ranges;
}

function mayRead(
  membership: Membership | undefined,
  visibility: string | undefined,
  joinsLater: boolean,
): boolean {
  // 1 and 2
  if (visibility === "world_readable" || membership === "join") return true;
  // 4
  if (visibility === "invited") return membership === "invite";
  // 3, which an absent or unknown value falls back to
  return visibility !== "joined" && joinsLater;
}

/** Gives the value at each of a rising series of positions. */
function reader<T>(periods: readonly Period<T>[]): (position: number) => T | undefined {
  let index = 0;
  return (position) => {
    while ((periods[index]?.to ?? Infinity) <= position) index++;
    const period = periods[index];
    return period !== undefined && period.from <= position ? period.value : undefined;
  };
}
