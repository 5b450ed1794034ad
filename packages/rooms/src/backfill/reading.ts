import type { Tenant } from "@insula/tenants";
import type { TimelinePage } from "../history/timeline.ts";
import type { RoomView } from "../history/visibility.ts";
import type { Room } from "../room.ts";
import { fetchAfterIsland } from "./by-date.ts";
import { isAboveIsland } from "./islands.ts";
import { boundedGaps, fetchInto, openGaps } from "./open-gaps.ts";

const FETCHES_PER_PAGE = 3;

interface Stretch {
  readonly after: number;
  readonly upTo: number;
}

/** It is told when history has come, which may have changed what its reader may see. */
type Read = (afresh: boolean) => Promise<TimelinePage & { readonly view: RoomView }>;

/**
 * Reads a page backwards, first fetching from other servers what a gap in it lacks. A gap that no server will fill
 * is passed over.
 */
export async function readAcrossGaps(
  tenant: Tenant,
  { roomId }: Room,
  { after, upTo }: Stretch,
  read: Read,
): Promise<TimelinePage> {
  const stuck = new Set<number>();
  let page = await read(false);
  for (let fetches = 0; ; fetches++) {
    const lowest = page.next ?? after;
    const gap = (await openGaps(tenant, roomId)).find(
      ({ bottom, next }) => lowest < next && next <= upTo && !stuck.has(bottom),
    );
    if (gap === undefined) return page;
    if (fetches >= FETCHES_PER_PAGE) {
      const events = page.events.filter(({ position = 0 }) => position > gap.next);
      // History that the reader may not see could go on for ever.
      const isHidden = events.length === 0 && !page.view.canSee({ position: gap.next + 2 });
      return isHidden ? page : { events, next: gap.next };
    }
    if (await fetchInto(tenant, roomId, gap)) page = await read(true);
    else stuck.add(gap.bottom);
  }
}

/** The same forwards, for the gaps that follow islands. */
export async function readAcrossIslands(
  tenant: Tenant,
  room: Room,
  { after, upTo }: Stretch,
  read: Read,
): Promise<TimelinePage> {
  const stuck = new Set<number>();
  let page = await read(false);
  for (let fetches = 0; ; fetches++) {
    const { view, next: highest = upTo } = page;
    const crossed = (await openGaps(tenant, room.roomId))
      .filter(isAboveIsland)
      .findLast(
        ({ bottom, next }) =>
          after < bottom && next < highest && !stuck.has(bottom) && view.canSee({ position: bottom - 1 }),
      );
    if (crossed === undefined) return page;
    const { bottom } = crossed;
    if (fetches >= FETCHES_PER_PAGE) {
      return { events: page.events.filter(({ position = 0 }) => position < bottom), next: bottom - 1 };
    }
    const gap = (await boundedGaps(tenant, room)).find(({ top }) => top === crossed.top);
    if (gap === undefined || (await fetchAfterIsland(tenant, room, gap))) page = await read(true);
    else stuck.add(bottom);
  }
}
