import { isUserId } from "@insula/protocol";
import { PRESENCE_CHANGE, type PresenceEvent, presenceOf, readPresence } from "@insula/rooms/presence";
import { acquaintancesAmong, candidateChanges, readNewcomers } from "./acquaintances.ts";
import { isNewToClient, type Window } from "./window.ts";

/** For more users than this, one query costs less than looking at each in memory. */
const MAX_FROM_MEMORY = 200;

/** The presence that changed among the viewer's acquaintances, and that of new acquaintances. */
export async function readPresenceChanges(window: Window): Promise<PresenceEvent[]> {
  const { tenant, viewer, since, upTo, standings, ignored } = window;
  if (!tenant.settings.presence.enabled) return [];
  const newUserIds = await readNewcomers(window);
  const newRoomIds = (since === undefined ? [] : standings)
    .filter((standing) => standing.membership === "join" && isNewToClient(standing, window))
    .map(({ roomId }) => roomId);
  const changes = await candidateChanges(window, PRESENCE_CHANGE);
  const candidates = new Set([
    ...(changes ?? []).map(({ userId }) => userId).filter(isUserId),
    ...newUserIds,
  ]);

  const events =
    changes === undefined || newRoomIds.length > 0 || candidates.size > MAX_FROM_MEMORY
      ? await readPresence(tenant, viewer.userId, { since, upTo, newRoomIds, newUserIds })
      : await presenceOf(tenant, await acquaintancesAmong(window, candidates), upTo);
  return events.filter(({ sender }) => !ignored.has(sender));
}
