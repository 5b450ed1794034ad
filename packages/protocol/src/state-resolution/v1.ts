// https://spec.matrix.org/v1.19/rooms/v1/#state-resolution
import { hash } from "node:crypto";
import { authorise } from "../authorisation/authorise.ts";
import { exactDepthOf, type RoomEvent, splitStateKey, stateKeyOf } from "../events/pdu.ts";
import type { EventId } from "../identifiers/ids.ts";
import { compareCodePoints } from "../json/canonical.ts";
import type { RoomVersion } from "../room-versions.ts";
import { type EventGraph, JOIN_RULES, POWER_LEVELS, type StateIds } from "./event-graph.ts";
import { forEachPaced } from "./pacing.ts";

const PASSES = ["power levels", "join rules", "members", "others"] as const;

function passOf(key: string): (typeof PASSES)[number] {
  if (key === POWER_LEVELS) return "power levels";
  if (key === JOIN_RULES) return "join rules";
  return splitStateKey(key)[0] === "m.room.member" ? "members" : "others";
}

export async function resolveV1(
  version: RoomVersion,
  stateSets: readonly StateIds[],
  graph: EventGraph,
): Promise<Map<string, EventId>> {
  const { resolved, conflicts } = separate(stateSets);
  if (conflicts.size === 0) return resolved;
  const conflicting = [...conflicts.values()].flatMap((ids) => [...ids]);
  await graph.load(conflicting);
  await graph.loadAuthState(graph.getAll(conflicting), resolved, version);

  const isAllowed = (event: RoomEvent, key: string, holder: RoomEvent | undefined): boolean => {
    const state = (type: string, stateKey: string): RoomEvent | undefined => {
      const wanted = stateKeyOf(type, stateKey);
      return wanted === key ? holder : graph.get(resolved.get(wanted));
    };
    return authorise(event, state, version) === undefined;
  };

  const lastInUnbrokenChain = (key: string, candidates: RoomEvent[]): RoomEvent | undefined => {
    let holder: RoomEvent | undefined;
    for (const event of candidates) {
      if (holder !== undefined && !isAllowed(event, key, holder)) break;
      holder = event;
    }
    return holder;
  };

  // The spec is silent on what happens when none is allowed; deployed servers keep the earliest.
  const latestAllowed = (key: string, candidates: RoomEvent[]): RoomEvent | undefined =>
    candidates.findLast((event) => isAllowed(event, key, undefined)) ?? candidates[0];

  for (const pass of PASSES) {
    const choose = pass === "others" ? latestAllowed : lastInUnbrokenChain;
    // A pass's winners are applied together, so that the order of its keys cannot matter.
    const winners = new Map<string, EventId>();
    await forEachPaced(conflicts, ([key, ids]) => {
      const winner =
        passOf(key) === pass ? choose(key, graph.getAll(ids).toSorted(byDepthThenHash)) : undefined;
      if (winner !== undefined) winners.set(key, winner.eventId);
    });
    for (const [key, id] of winners) resolved.set(key, id);
  }
  return resolved;
}

/** Here a key that some states lack is no conflict. */
function separate(stateSets: readonly StateIds[]): {
  resolved: Map<string, EventId>;
  conflicts: Map<string, Set<EventId>>;
} {
  const resolved = new Map<string, EventId>();
  const conflicts = new Map<string, Set<EventId>>();
  for (const state of stateSets) {
    for (const [key, id] of state) {
      const first = resolved.get(key);
      if (first === undefined) resolved.set(key, id);
      else if (first !== id) conflicts.set(key, (conflicts.get(key) ?? new Set([first])).add(id));
    }
  }
  for (const key of conflicts.keys()) resolved.delete(key);
  return { resolved, conflicts };
}

/** Ascending depth, then descending SHA-1 of the event id. */
function byDepthThenHash(a: RoomEvent, b: RoomEvent): number {
  return (
    Number(exactDepthOf(a.pdu) - exactDepthOf(b.pdu)) ||
    compareCodePoints(hash("sha1", b.eventId), hash("sha1", a.eventId))
  );
}
