import type { EventId } from "../identifiers/ids.ts";
import type { RoomVersion } from "../room-versions.ts";
import { EventGraph, type StateIds, type StateSource } from "./event-graph.ts";
import { resolveV1 } from "./v1.ts";
import { resolveV2 } from "./v2.ts";

/** Merges the states of a room's forks. The result does not depend on their order. */
export function resolveState(
  version: RoomVersion,
  stateSets: readonly StateIds[],
  source: StateSource,
): Promise<Map<string, EventId>> {
  const resolve = version.stateResolution === "v1" ? resolveV1 : resolveV2;
  return resolve(version, stateSets, new EventGraph(source));
}
