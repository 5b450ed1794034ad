import type { RoomId } from "@insula/protocol";
import { isIgnored, NOW, STATE_CHANGE, type StoredEvent } from "@insula/rooms";
import { cutAtGap, gapsOf } from "@insula/rooms/backfill";
import { readPages, readSpans, type Span } from "@insula/rooms/batches";
import { readMembers } from "./members.ts";
import type { Standing } from "./standings.ts";
import { readStateChanges, type Stretch } from "./state-changes.ts";
import { heroesOf, readSummaries, SUMMARISED, type Summary } from "./summaries.ts";
import { pageRequest, type Reach, readReaches } from "./timelines.ts";
import { isNewToClient, type Window } from "./window.ts";

export interface UpdateOptions {
  readonly limit: number;
  readonly keep: (event: StoredEvent) => boolean;
  readonly fullState: boolean;
  readonly lazyMembers: boolean;
}

/** What a client needs to bring one room up to date. */
export interface RoomUpdate extends Reach {
  /** Oldest first. */
  readonly timeline: readonly StoredEvent[];
  /** Whether the timeline fails to follow on from what the client has. */
  readonly limited: boolean;
  /** Whether `state` is the room's whole state, and not only what changed. */
  readonly isWhole: boolean;
  /** The last position whose state the viewer may read, if there is one. */
  readonly stateEnd: number | undefined;
  /** What is in force anywhere from just before the timeline to `stateEnd`. */
  readonly state: readonly Span[];
  /** With lazy loading, the member events that are needed to show the rest, and that `state` lacks. */
  readonly members: readonly Span[];
  /** For a joined room, unless it is unchanged. */
  readonly summary: Summary | undefined;
}

/** For a slice of joined or left rooms, with a number of queries that does not depend on how many they are. */
export async function readRoomUpdates(
  window: Window,
  standings: readonly Standing[],
  { limit, keep, fullState, lazyMembers }: UpdateOptions,
): Promise<RoomUpdate[]> {
  const { tenant, since, ignored } = window;
  const reaches = await readReaches(window, standings);
  const withRedactions = new Set<number>();
  const pages = await readPages(
    tenant,
    reaches.map((reach) => pageRequest(window, reach, isNewToClient(reach.standing, window) ? -NOW : since)),
    {
      end: "newest",
      limit,
      keep(event) {
        if (event.pdu.type === "m.room.redaction") withRedactions.add(event.roomNid);
        return keep(event) && !isIgnored(event, ignored);
      },
    },
  );
  const gaps = await gapsOf(
    tenant,
    standings.map(({ roomId }) => roomId),
  );
  const rooms = reaches.map((reach) => {
    const { events = [], more = false } = pages.get(reach.standing.roomNid) ?? {};
    const known = isNewToClient(reach.standing, window) ? undefined : since;
    const cut = cutAtGap(gaps.get(reach.standing.roomId) ?? [], reach.end, known);
    const timeline = cut === undefined ? events : events.filter(({ position = 0 }) => position > cut);
    const start = (timeline[0]?.position ?? reach.end + 1) - 1;
    const stateEnd = stateEndOf(reach, window);
    const isWhole = fullState || isNewToClient(reach.standing, window);
    const limited = more || cut !== undefined || (since !== undefined && start < since);
    return { timeline, limited, isWhole, stateEnd, start, ...reach };
  });

  const stretches = rooms.flatMap(({ standing, start, stateEnd: end, isWhole }) =>
    end === undefined ? [] : { standing, start: Math.min(start, end), end, isWhole },
  );
  const [whole, changes] = await Promise.all([
    readWholeState(
      window,
      stretches.filter(({ isWhole }) => isWhole),
      lazyMembers,
    ),
    readStateChanges(
      window,
      stretches.filter(
        ({ standing, isWhole }) => !isWhole || (lazyMembers && !isNewToClient(standing, window)),
      ),
    ),
  ]);
  const stateOf = ({ roomNid }: Standing): Span[] => {
    const changed = changes.get(roomNid) ?? [];
    // Lazy loading keeps members out of the whole state, but the client must hear of those that changed.
    return (
      whole.get(roomNid)?.concat(changed.filter(({ event }) => memberOf(event) !== undefined)) ?? changed
    );
  };

  const summaries = await readNewSummaries(
    window,
    rooms.map(({ standing, isWhole, limited }) => ({
      standing,
      isDue: isWhole || altersSummary(window, standing, stateOf(standing)),
      mayHaveRedaction: limited || withRedactions.has(standing.roomNid),
    })),
  );
  const updates = rooms.map((room) => ({
    state: stateOf(room.standing),
    summary: summaries.get(room.standing.roomId),
    ...room,
  }));
  const members = await readMembers(
    tenant,
    (lazyMembers ? updates : []).flatMap((update) => {
      const { standing, start, stateEnd: end } = update;
      if (end === undefined) return [];
      return { standing, start: Math.min(start, end), end, members: membersNeeded(window, update) };
    }),
  );
  return updates.map((update) => ({ members: members.get(update.standing.roomNid) ?? [], ...update }));
}

function stateEndOf({ standing, view, end }: Reach, { since }: Window): number | undefined {
  if (standing.membership === "join") return end;
  if (view.readsUpTo === undefined || (since !== undefined && !standing.wasJoined)) return undefined;
  return Math.min(end, view.readsUpTo);
}

function readWholeState(
  { tenant }: Window,
  stretches: readonly Stretch[],
  lazyMembers: boolean,
): Promise<Map<number, Span[]>> {
  const select = lazyMembers ? "all-but-members" : "all";
  return readSpans(
    tenant,
    stretches.map(({ standing: { roomNid }, start, end }) => ({ select, roomNid, start, end })),
  );
}

/** A redaction of the name or alias is no change of state, and only the summary itself shows that there was one. */
async function readNewSummaries(
  { tenant, since = 0 }: Window,
  rooms: readonly { standing: Standing; isDue: boolean; mayHaveRedaction: boolean }[],
): Promise<Map<RoomId, Summary>> {
  const wanted = new Map<RoomId, boolean>();
  for (const { standing, isDue, mayHaveRedaction } of rooms) {
    if (standing.membership === "join" && (isDue || mayHaveRedaction)) wanted.set(standing.roomId, isDue);
  }
  const summaries = await readSummaries(tenant, [...wanted.keys()]);
  return new Map(
    [...summaries].filter(
      ([roomId, { redactedAt = 0 }]) => wanted.get(roomId) === true || redactedAt > since,
    ),
  );
}

/** State resolution can take state away, which leaves nothing among the changes to show for it. */
function altersSummary({ known }: Window, { roomId }: Standing, changes: readonly Span[]): boolean {
  if (changes.some(({ event }) => SUMMARISED.has(event.pdu.type))) return true;
  return known?.byRoom.get(roomId)?.some(({ kind }) => kind === STATE_CHANGE) ?? false;
}

/** https://spec.matrix.org/v1.19/client-server-api/#lazy-loading-room-members */
function membersNeeded({ viewer }: Window, update: Omit<RoomUpdate, "members">): Set<string> {
  const { timeline, state, summary, isWhole } = update;
  const heroes = summary === undefined || summary.isNamed ? [] : heroesOf(summary, viewer.userId);
  if (isWhole) {
    const named = timeline.flatMap((event) => [event.pdu.sender, memberOf(event) ?? event.pdu.sender]);
    return new Set([viewer.userId, ...heroes, ...named]);
  }
  // The changes hold every member event of the window, so only those from before it are missing.
  const changed = new Set(state.map(({ event }) => memberOf(event)));
  const needed = new Set(heroes.filter((hero) => !changed.has(hero)));
  const introduced = new Set<string | undefined>();
  for (const event of timeline) {
    introduced.add(memberOf(event));
    if (!introduced.has(event.pdu.sender)) needed.add(event.pdu.sender);
  }
  return needed;
}

export function memberOf({ pdu }: StoredEvent): string | undefined {
  return pdu.type === "m.room.member" ? pdu.state_key : undefined;
}
