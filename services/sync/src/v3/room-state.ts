// https://spec.matrix.org/v1.19/client-server-api/#syncing
import { NOW, type StoredEvent } from "@insula/rooms";
import { isInForce, type Span } from "@insula/rooms/batches";
import type { RoomUpdate } from "../reading/room-updates.ts";
import { keyOf } from "../reading/state-changes.ts";

export interface RoomContent {
  readonly timeline: readonly StoredEvent[];
  readonly limited: boolean;
  readonly state: readonly StoredEvent[];
}

/** The state at the end of the timeline. `spans` are those of the update that the client needs. */
export function withStateAfter(update: RoomUpdate, spans: readonly Span[]): RoomContent {
  const { timeline, limited } = update;
  return { timeline, limited, state: [...finalState(update, spans).values()] };
}

/**
 * The state that a client applies before the timeline's own state events. Whatever the timeline does not set has
 * its final value, since a filter, history visibility or state resolution may have kept the change out of it.
 * The timeline starts after any event that would leave the client with the wrong state, unless a correction is `owed`.
 */
export function withStateBefore(
  update: RoomUpdate,
  spans: readonly Span[],
  owed: ReadonlySet<number>,
): RoomContent {
  const final = finalState(update, spans);
  const cut = misleading(update, final).find(({ nid }) => !owed.has(nid));
  const timeline = update.timeline.slice(cut === undefined ? 0 : update.timeline.indexOf(cut) + 1);
  const start = (timeline[0]?.position ?? NOW) - 1;
  const setByTimeline = new Set(timeline.filter(isState).map(keyOf));
  const state = new Map([...final].filter(([key]) => !setByTimeline.has(key)));
  for (const span of spans) {
    const key = keyOf(span.event);
    if (setByTimeline.has(key) && isInForce(span, start)) state.set(key, span.event);
  }
  return {
    timeline,
    limited: update.limited || timeline.length < update.timeline.length,
    state: [...state.values()],
  };
}

function isState({ pdu }: StoredEvent): boolean {
  return pdu.state_key !== undefined;
}

function finalState({ stateEnd, ownEvent }: RoomUpdate, spans: readonly Span[]): Map<string, StoredEvent> {
  const inForce = spans.filter((span) => stateEnd !== undefined && isInForce(span, stateEnd));
  const final = new Map(inForce.map(({ event }) => [keyOf(event), event]));
  return ownEvent === undefined ? final : final.set(keyOf(ownEvent), ownEvent);
}

/** The misleading events of a joined room's timeline that were never in force. */
export function losersIn(update: RoomUpdate): StoredEvent[] {
  if (update.standing.membership !== "join" || !update.timeline.some(isState)) return [];
  const spans = [...update.members, ...update.state];
  const events = misleading(update, finalState(update, spans));
  return events.filter(({ nid }) => !spans.some(({ event }) => event.nid === nid));
}

/** Newest first: the events that are not in the final state, though nothing later in the timeline sets their key. */
function misleading(
  { timeline, stateEnd }: RoomUpdate,
  final: ReadonlyMap<string, StoredEvent>,
): StoredEvent[] {
  const seen = new Set<string>();
  return timeline.toReversed().filter((event) => {
    if (!isState(event) || seen.has(keyOf(event))) return false;
    seen.add(keyOf(event));
    const isReadable = stateEnd !== undefined && (event.position ?? NOW) <= stateEnd;
    return isReadable && final.get(keyOf(event))?.nid !== event.nid;
  });
}
