// https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3accountdeactivate
import { findUsers } from "@insula/accounts";
import { redact } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { Audience, EventWithLinks } from "./client-format.ts";
import type { StoredEvent } from "./stored-event.ts";

/**
 * Gives redacted copies of an erased user's events to a viewer who had not joined before the erasure. State other
 * than membership is the room's and not the user's, so it stays. What needs no change is returned as it was given.
 */
export async function withoutErased(
  tenant: Tenant,
  events: EventWithLinks[],
  audience: Pick<Audience, "viewOf">,
): Promise<EventWithLinks[]> {
  const missed = (event: StoredEvent): boolean =>
    (event.pdu.state_key === undefined || event.pdu.type === "m.room.member") &&
    audience.viewOf(event)?.membershipAt(event) !== "join";
  const suspects = events.filter(({ event }) => missed(event));
  if (suspects.length === 0) return events;
  const senders = await findUsers(
    tenant,
    suspects.map(({ event }) => event.pdu.sender),
  );

  const hide = (event: StoredEvent): StoredEvent => ({ ...event, pdu: redact(event.pdu, event.version) });
  return events.map((linked) => {
    const { event, replaced } = linked;
    const erasedAt = senders.get(event.pdu.sender)?.erasedPosition;
    if (erasedAt == null || !missed(event) || audience.viewOf(event)?.joinedBefore(erasedAt)) return linked;
    return { ...linked, event: hide(event), replaced: replaced && hide(replaced) };
  });
}
