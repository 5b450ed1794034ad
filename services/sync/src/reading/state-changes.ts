import { stateKeyOf } from "@insula/protocol";
import { EVENT_CHANGE, eventsByNid, NOW, STATE_CHANGE, type StoredEvent } from "@insula/rooms";
import { readSpans, type Span, type SpanRequest } from "@insula/rooms/batches";
import type { Standing } from "./standings.ts";
import { isSettled, type Window } from "./window.ts";

/** A room, and the positions between which its state is of interest. */
export interface Stretch {
  readonly standing: Standing;
  readonly start: number;
  readonly end: number;
}

export function keyOf({ pdu }: StoredEvent): string {
  return stateKeyOf(pdu.type, pdu.state_key ?? "");
}

/**
 * By room nid, oldest first: the state that came into force during the window and holds somewhere in the stretch.
 * It comes from the recent changes where the timeline explains it, and otherwise from one query.
 */
export async function readStateChanges(
  window: Window,
  stretches: readonly Stretch[],
): Promise<Map<number, Span[]>> {
  const { tenant, known, since = -NOW } = window;
  const explained: (Stretch & { readonly nids: number[] })[] = [];
  const requests: SpanRequest[] = [];
  for (const stretch of stretches) {
    const { standing, start, end } = stretch;
    const changes =
      known && isSettled(standing, window) ? (known.byRoom.get(standing.roomId) ?? []) : undefined;
    if (changes === undefined || changes.some(({ kind }) => kind === STATE_CHANGE)) {
      requests.push({ select: "changes", roomNid: standing.roomNid, since, start, end });
      continue;
    }
    const setters = changes.filter(({ kind, key }) => kind === EVENT_CHANGE && key !== undefined);
    if (setters.length > 0) explained.push({ ...stretch, nids: setters.flatMap(({ ref }) => ref ?? []) });
  }
  if (requests.length + explained.length === 0) return new Map();

  const rooms = await readSpans(tenant, requests);
  const events = await eventsByNid(
    tenant,
    explained.flatMap(({ nids }) => nids),
  );
  for (const { standing, start, nids } of explained) {
    const spans = spansOf(nids.flatMap((nid) => events.get(nid) ?? []));
    rooms.set(
      standing.roomNid,
      spans.filter(({ to }) => to > start),
    );
  }
  return rooms;
}

function spansOf(events: readonly StoredEvent[]): Span[] {
  const replacedAt = new Map<string, number>();
  const spans = events.toReversed().map((event) => {
    const span = { event, from: event.position ?? NOW, to: replacedAt.get(keyOf(event)) ?? NOW };
    replacedAt.set(keyOf(event), span.from);
    return span;
  });
  return spans.toReversed();
}
