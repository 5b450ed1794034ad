import { MatrixError, prevEventIds, type RoomEvent } from "@insula/protocol";
import type { StoredEvent } from "../events/stored-event.ts";
import { resolveForks } from "../graph/resolve.ts";
import type { Head, RoomDraft } from "../write/draft.ts";
import { someLocalMembers } from "./local-members.ts";

/** Half of what an event may cite. */
const MAX_EXTREMITIES = 10;
const MAX_UNSEEN_ANCESTORS = 200;
/** Synapse hides events of this type from its clients. */
const MERGE_EVENT = "org.matrix.dummy_event";

export function isMergeEvent({ pdu }: RoomEvent): boolean {
  return pdu.type === MERGE_EVENT && pdu.state_key === undefined;
}

export async function extremitiesOf(draft: RoomDraft): Promise<StoredEvent[]> {
  const events = await draft.graph.eventsByNid(draft.room.extremities);
  return draft.room.extremities.flatMap((nid) => events.get(nid) ?? []);
}

export function rootsAfter(events: readonly StoredEvent[]): string[] {
  return [...new Set(events.flatMap(({ stateAfter }) => stateAfter ?? []))].toSorted();
}

/**
 * The extremities that stay once the event is added, leaving room for it. Undefined if there is no room, which
 * takes a flood of forks that differ in state while none of our users may send an event to merge them.
 */
export async function extremitiesBeside(
  draft: RoomDraft,
  event: RoomEvent,
): Promise<StoredEvent[] | undefined> {
  const followed = await followedBy(draft, event);
  const others = (await extremitiesOf(draft)).filter(({ nid }) => !followed.has(nid));
  if (others.length < MAX_EXTREMITIES) return others;
  if (await mergeExtremities(draft)) return extremitiesOf(draft);
  // Of the forks that share a state, one is enough to keep that state in the room's.
  const distinct = [...new Map(others.map((other) => [other.stateAfter, other])).values()];
  return distinct.length < MAX_EXTREMITIES ? distinct : undefined;
}

/** The room's current state is always the resolution of its extremities' states. */
export async function headWith(draft: RoomDraft, extremities: readonly StoredEvent[]): Promise<Head> {
  const roots = rootsAfter(extremities);
  const isUnchanged = roots.join() === rootsAfter(await extremitiesOf(draft)).join();
  return {
    extremities: extremities.map(({ nid }) => nid),
    state: isUnchanged ? draft.state : await resolveForks(draft, roots),
  };
}

/** The event's prev events and, through those that never became extremities themselves, theirs. */
async function followedBy(draft: RoomDraft, event: RoomEvent): Promise<Set<number>> {
  const followed = new Set<number>();
  let ids = prevEventIds(event.pdu);
  while (ids.length > 0 && followed.size < MAX_UNSEEN_ANCESTORS) {
    const level = [...(await draft.graph.eventsById(ids)).values()].filter(({ nid }) => !followed.has(nid));
    for (const { nid } of level) followed.add(nid);
    ids = level.filter(({ outcome }) => outcome !== "accepted").flatMap(({ pdu }) => prevEventIds(pdu));
  }
  return followed;
}

/** Joins all forks with an event that clients never see. Other servers fetch it when our next one cites it. */
async function mergeExtremities(draft: RoomDraft): Promise<boolean> {
  const levels = await draft.state.powerLevels();
  const sender = (await someLocalMembers(draft)).find(
    (userId) => levels.user(userId) >= levels.event(MERGE_EVENT, false),
  );
  if (sender === undefined) return false;
  try {
    const built = await draft.build({ type: MERGE_EVENT, sender, content: {} });
    const { nid } = await draft.store(built, { stateBefore: draft.state });
    await draft.moveTo({ extremities: [nid], state: draft.state });
    return true;
  } catch (error) {
    if (error instanceof MatrixError) return false;
    throw error;
  }
}
