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
