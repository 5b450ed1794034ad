// https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1roomsroomidhierarchy
import { forbidden, invalidParam, type RoomId, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { RoomSummary } from "../directory/summary.ts";
import { roomsOfUser } from "../state/members.ts";
import { isVisibleToUser } from "./access.ts";
import type { Child } from "./children.ts";
import { serversKnownFor } from "./room-summary.ts";
import { SpaceWalk, type Visit } from "./walk.ts";

const MAX_ROOMS = 2000;
const DEFAULT_PAGE = 50;
const MAX_PAGE = 100;

interface HierarchyQuery {
  readonly roomId: RoomId;
  readonly userId: UserId;
  readonly suggestedOnly?: boolean;
  readonly maxDepth?: number;
  readonly limit?: number;
  readonly from?: string;
}

export type HierarchyRoom = RoomSummary & { readonly children_state: Child["event"][] };

export function hierarchyRoom({ summary, children }: Visit): HierarchyRoom {
  return { ...summary, children_state: children.map(({ event }) => event) };
}

/** Whether a walk comes to one place before another. */
function precedes(place: readonly number[], other: readonly number[]): boolean {
  const level = other.findIndex((index, at) => index !== place[at]);
  return level !== -1 && (place[level] ?? -1) < (other[level] ?? -1);
}

/**
 * A token names a place in the tree, and the next page walks there again, so nothing is stored for it. Unlike a count
 * of rooms, a place stays the same when another server's part of the space comes or goes.
 */
export async function spaceHierarchy(
  tenant: Tenant,
  query: HierarchyQuery,
): Promise<{ rooms: HierarchyRoom[]; next_batch?: string }> {
  const { roomId, userId, suggestedOnly = false, maxDepth = MAX_ROOMS, limit = DEFAULT_PAGE, from } = query;
  const tokenAt = (place: readonly number[]): string =>
    `${place.join(".")}_${tenant.sealer.mac("hierarchy", JSON.stringify([roomId, userId, suggestedOnly, maxDepth, place]))}`;
  const start = from?.split("_", 1)[0]?.split(".").map(Number) ?? [];
  if (from !== undefined && from !== tokenAt(start)) {
    throw invalidParam('"from" is not from this walk: keep suggested_only and max_depth as they were');
  }

  const own = await roomsOfUser(tenant, userId);
  const isVisible = (summary: RoomSummary): boolean => isVisibleToUser(summary, own);
  const root = { roomId, via: await serversKnownFor(tenant, roomId, own.get(roomId)) };
  const walk = new SpaceWalk(tenant, root, { suggestedOnly, maxDepth, isVisible });
  const rooms: HierarchyRoom[] = [];
  for (let steps = 0; !walk.isDone && steps < MAX_ROOMS; steps++) {
    const { place } = walk;
    if (walk.isLate && precedes(start, place)) return { rooms, next_batch: tokenAt(place) };
    const visit = await walk.step();
    if (visit === undefined && steps === 0)
      throw forbidden("You may not see this room, or it does not exist");
    if (visit === undefined || precedes(place, start)) continue;
    if (rooms.length === Math.min(limit, MAX_PAGE)) return { rooms, next_batch: tokenAt(place) };
    rooms.push(hierarchyRoom(visit));
  }
  return { rooms };
}
