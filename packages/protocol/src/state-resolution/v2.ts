// https://spec.matrix.org/v1.19/rooms/v2/#state-resolution
// https://spec.matrix.org/v1.19/rooms/v12/#state-resolution, which is known as v2.1
import { authorise } from "../authorisation/authorise.ts";
import { authEventIds, membershipOf, type RoomEvent, stateKeyOf } from "../events/pdu.ts";
import type { EventId } from "../identifiers/ids.ts";
import type { RoomVersion } from "../room-versions.ts";
import {
  citersAmong,
  CREATE,
  type EventGraph,
  JOIN_RULES,
  keyOf,
  POWER_LEVELS,
  reachable,
  type StateIds,
} from "./event-graph.ts";
import { type AuthEventLookup, mainlineOrder, reverseTopologicalPowerOrder } from "./ordering.ts";
import { forEachPaced } from "./pacing.ts";

export async function resolveV2(
  version: RoomVersion,
  stateSets: readonly StateIds[],
  graph: EventGraph,
): Promise<Map<string, EventId>> {
  const { unconflicted, conflictedBySet } = separate(stateSets);
  if (conflictedBySet.every((ids) => ids.length === 0)) return unconflicted;
  const conflicted = await loadFullConflictedSet(version, unconflicted, conflictedBySet, graph);
  const events = graph.getAll(conflicted);
  await graph.loadAuthState(events, unconflicted, version);

  // It is in conflict if one state lacks it, as that after a rejected event with no past does.
  const createId = stateSets.map((state) => state.get(CREATE)).find((id) => id !== undefined);
  const impliedCreate = version.roomIdFromCreateEvent ? graph.get(createId) : undefined;
  const authEventOf: AuthEventLookup = (event, key) =>
    (key === CREATE ? impliedCreate : undefined) ?? graph.cited(event, key);

  const resolved = new Map(version.stateResolution === "v2.1" ? [] : unconflicted);
  const applyIfAllowed = (event: RoomEvent): void => {
    const state = (type: string, stateKey: string): RoomEvent | undefined => {
      const key = stateKeyOf(type, stateKey);
      return graph.get(resolved.get(key)) ?? authEventOf(event, key);
    };
    if (authorise(event, state, version) === undefined) resolved.set(keyOf(event), event.eventId);
  };

  // 1. Like deployed servers, this follows an auth chain only for as long as it stays in the conflicted set.
  const powerIds = reachable(
    events.filter(isPowerEvent).map((event) => event.eventId),
    (id) =>
      graph.getAll([id]).flatMap(({ pdu }) => authEventIds(pdu).filter((cited) => conflicted.has(cited))),
  );
  const powerEvents = await reverseTopologicalPowerOrder(graph.getAll(powerIds), authEventOf, version);
  // 2
  await forEachPaced(powerEvents, applyIfAllowed);
  // 3
  const others = events.filter((event) => !powerIds.has(event.eventId));
  const ordered = await mainlineOrder(others, graph.get(resolved.get(POWER_LEVELS)), authEventOf);
  // 4
  await forEachPaced(ordered, applyIfAllowed);
  // 5
  for (const [key, id] of unconflicted) resolved.set(key, id);
  return resolved;
}

function separate(stateSets: readonly StateIds[]): {
  unconflicted: Map<string, EventId>;
  conflictedBySet: EventId[][];
} {
  const unconflicted = new Map<string, EventId>();
  for (const [key, id] of stateSets[0] ?? []) {
    if (stateSets.every((state) => state.get(key) === id)) unconflicted.set(key, id);
  }
  const conflictedBySet = stateSets.map((state) => {
    const ids: EventId[] = [];
    for (const [key, id] of state) if (!unconflicted.has(key)) ids.push(id);
    return ids;
  });
  return { unconflicted, conflictedBySet };
}

/** Also loads every event that the orderings will walk through. */
async function loadFullConflictedSet(
  version: RoomVersion,
  unconflicted: StateIds,
  conflictedBySet: EventId[][],
  graph: EventGraph,
): Promise<Set<EventId>> {
  // A state's full auth chain is that of its conflicted events plus a part common to all, read only once.
  // As on deployed servers, a state's own events count as part of its chain.
  const agreedLevels = unconflicted.get(POWER_LEVELS);
  const [common, mainline, chains] = await Promise.all([
    graph.closure([...unconflicted.values()]),
    graph.closure(agreedLevels === undefined ? [] : [agreedLevels]),
    Promise.all(conflictedBySet.map((ids) => graph.closure(ids))),
  ]);
  const ancestry = new Set(chains.flatMap((chain) => [...chain]));
  await graph.load([...ancestry, ...mainline]);

  const conflicted = conflictedBySet.flat();
  const authDifference = [...ancestry].filter(
    (id) => !common.has(id) && !chains.every((chain) => chain.has(id)),
  );
  if (version.stateResolution !== "v2.1") return new Set([...conflicted, ...authDifference]);

  // The conflicted state subgraph: the ancestors of a conflicted event that also descend from one.
  const citers = citersAmong(graph.getAll(ancestry));
  return new Set([...reachable(conflicted, (id) => citers.get(id) ?? []), ...authDifference]);
}

function isPowerEvent(event: RoomEvent): boolean {
  const membership = membershipOf(event);
  if (membership === "leave" || membership === "ban") return event.pdu.sender !== event.pdu.state_key;
  return [CREATE, POWER_LEVELS, JOIN_RULES].includes(keyOf(event));
}
