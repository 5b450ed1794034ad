import { isUserId, membershipOf, type UserId } from "@insula/protocol";
import { roomsOfUser, withLinks } from "@insula/rooms";
import { inSlices } from "@insula/rooms/batches";
import type { LoggedChange } from "@insula/store";
import { followersOf } from "../following/followers.ts";
import { readStateChanges } from "./state-changes.ts";
import type { Window } from "./window.ts";

/** For more changes than this, one query costs less than looking at each in memory. */
const MAX_CANDIDATES = 1000;

/** Changes of one kind, among them all of the window's that are of the viewer's acquaintances, if memory has them. */
export async function candidateChanges(window: Window, kind: string): Promise<LoggedChange[] | undefined> {
  const { tenant, viewer, since, upTo, known } = window;
  if (since === undefined || known === undefined) return undefined;
  const heard = await followersOf(tenant).acquaintanceNews(viewer.userId, since, upTo);
  return (heard ?? known.all.forAcquaintances(MAX_CANDIDATES))?.filter((change) => change.kind === kind);
}

/** Those of the users who share a room with the viewer, or are the viewer. Each one's rooms are read once. */
export async function acquaintancesAmong(
  { tenant, viewer, joined }: Window,
  userIds: Iterable<UserId>,
): Promise<UserId[]> {
  async function isAcquainted(userId: UserId): Promise<boolean> {
    if (userId === viewer.userId) return true;
    const theirs = await roomsOfUser(tenant, userId);
    for (const roomId of theirs.size < joined.size ? theirs.keys() : joined.keys()) {
      if (theirs.get(roomId)?.membership === "join" && joined.has(roomId)) return true;
    }
    return false;
  }
  const candidates = [...userIds];
  const verdicts = await Promise.all(candidates.map(isAcquainted));
  return candidates.filter((_, index) => verdicts[index]);
}

/** The users who, during the window, joined a room that the viewer was in already. */
export async function readNewcomers(window: Window): Promise<UserId[]> {
  const { tenant, since, upTo, standings } = window;
  if (since === undefined) return [];
  const stayed = standings.filter(({ membership, joinedAtStart }) => membership === "join" && joinedAtStart);
  const joins = await inSlices(stayed, async (slice) => {
    const rooms = await readStateChanges(
      window,
      slice.map((standing) => ({ standing, start: since, end: upTo })),
    );
    const events = [...rooms.values()].flat().map(({ event }) => event);
    return withLinks(
      tenant,
      events.filter((event) => membershipOf(event) === "join"),
    );
  });
  const arrivals = joins.filter(({ replaced }) => membershipOf(replaced) !== "join");
  return [...new Set(arrivals.map(({ event }) => event.pdu.state_key))].filter(isUserId);
}
