import { isIgnored, type StoredEvent } from "@insula/rooms";
import { cutAtGap, gapsOf } from "@insula/rooms/backfill";
import { readPages } from "@insula/rooms/batches";
import { groupBy } from "@insula/runtime";
import { pageRequest, type Reach, readReaches } from "../../reading/timelines.ts";
import type { Window } from "../../reading/window.ts";
import { standingOf } from "../lists/selection.ts";
import type { Reading } from "../reading.ts";
import type { Due } from "./due.ts";

/** A joined or left room, and how much of it the client is to be told. */
export interface Plan extends Due, Reach {
  readonly window: Window;
  /** The last position whose state the viewer may read, if they have ever been in the room. */
  readonly stateEnd: number | undefined;
  /** Whether the client is to replace all that it has of the room. `after` is then undefined. */
  readonly isInitial: boolean;
  /** Whether it is sent the latest events even though it may have some of them. */
  readonly isExpanded: boolean;
}

export interface Timeline {
  /** Oldest first. */
  readonly timeline: readonly StoredEvent[];
  readonly limited: boolean;
}

export async function readPlans(reading: Reading, rooms: readonly Due[]): Promise<Plan[]> {
  const groups = groupBy(rooms, (due) => (keepsUp(reading, due) ? reading.window : reading.afresh));
  const plans = await Promise.all(
    Array.from(groups, async ([window, group]) => {
      const standings = group.map((due) => standingOf(due, window.since));
      const reaches = await readReaches(window, standings);
      return group.flatMap((due, index) => (reaches[index] ? planOf(due, reaches[index], window) : []));
    }),
  );
  return plans.flat();
}

/** Whether the client wants only what has happened since its `pos`, which the recent changes may tell. */
function keepsUp({ window }: Reading, { match, sent, after }: Due): boolean {
  if (sent?.isJoined !== true || after !== window.since) return false;
  return match.timelineLimit <= sent.timelineLimit && match.requiredState.digest === sent.requiredState;
}

function planOf(due: Due, reach: Reach, window: Window): Plan {
  const { sent, after, match } = due;
  const stateEnd = stateEndOf(reach);
  const hasEntered = sent?.isJoined !== true && stateEnd !== undefined && stateEnd > (after ?? 0);
  const isInitial = sent === undefined || hasEntered;
  const isExpanded = !isInitial && match.timelineLimit > sent.timelineLimit;
  return { ...due, ...reach, window, stateEnd, isInitial, isExpanded, after: isInitial ? undefined : after };
}

function stateEndOf({ standing, view, end }: Reach): number | undefined {
  if (standing.membership === "join") return end;
  return view.joinedBefore(end) ? Math.min(end, view.readsUpTo ?? end) : undefined;
}

/** With one query for each timeline limit, and none for what the recent changes hold. */
export async function readTimelines(
  { tenant, afresh: { ignored } }: Reading,
  plans: readonly Plan[],
): Promise<(Plan & Timeline)[]> {
  const startOf = ({ isExpanded, after }: Plan): number | undefined => (isExpanded ? undefined : after);
  const stirred = plans.filter((plan) => plan.room.activeAt > (startOf(plan) ?? 0));
  const [gaps, ...groups] = await Promise.all([
    gapsOf(
      tenant,
      stirred.map(({ room }) => room.roomId),
    ),
    ...Array.from(
      groupBy(stirred, ({ match }) => match.timelineLimit),
      ([limit, group]) =>
        readPages(
          tenant,
          group.map((plan) => pageRequest(plan.window, plan, startOf(plan))),
          { end: "newest", limit, keep: (event) => !isIgnored(event, ignored) },
        ),
    ),
  ]);
  const pages = new Map(groups.flatMap((group) => [...group]));
  return plans.map((plan) => {
    const { events = [], more = false } = pages.get(plan.room.roomNid) ?? {};
    const cut = cutAtGap(gaps.get(plan.room.roomId) ?? [], plan.end, startOf(plan));
    const timeline = cut === undefined ? events : events.filter(({ position = 0 }) => position > cut);
    return { ...plan, timeline, limited: more || cut !== undefined };
  });
}
