import { membershipOf } from "@insula/protocol";
import { eventsByNid, type StoredEvent } from "@insula/rooms";
import type { Standing } from "./standings.ts";
import type { Window } from "./window.ts";

/** An invite for the viewer, who blocks or ignores those of its sender. */
export function isUnwantedInvite(event: StoredEvent, window: Window): boolean {
  const { viewer, invitePolicy } = window;
  const isInvite = membershipOf(event) === "invite" && event.pdu.state_key === viewer.userId;
  return isInvite && invitePolicy(event.pdu.sender) !== "allow";
}

/** The member events of these invites or knocks, apart from unwanted invites. */
export async function readPending(window: Window, standings: readonly Standing[]): Promise<StoredEvent[]> {
  const events = await eventsByNid(
    window.tenant,
    standings.flatMap(({ eventNid }) => eventNid ?? []),
  );
  return [...events.values()].filter((event) => !isUnwantedInvite(event, window));
}

/** An unwanted invite is not shown, so a viewer who was in the room must be shown the exit that came before it. */
export async function exitsBeforeUnwantedInvites(
  window: Window,
  standings: readonly Standing[],
): Promise<Standing[]> {
  const reinvited = standings.filter(({ membership, exit }) => membership === "invite" && exit !== undefined);
  if (reinvited.length === 0) return [];
  const shown = new Set((await readPending(window, reinvited)).map(({ roomId }) => roomId));
  return reinvited.flatMap((standing) =>
    shown.has(standing.roomId) ? [] : { ...standing, ...standing.exit },
  );
}
