import { type EventId, forbidden, MatrixError, type Membership } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { appendState } from "../sending/append-state.ts";
import { writeRoom } from "../write/writer.ts";
import { type ImposedChange, memberContent, memberEvent } from "./member-event.ts";

/** Also withdraws an invite, or turns down a knock. */
export function kickUser(tenant: Tenant, change: ImposedChange): Promise<EventId> {
  return removeFrom(
    tenant,
    change,
    ["join", "invite", "knock"],
    forbidden(`${change.target} is not in this room`),
  );
}

export function unbanUser(tenant: Tenant, change: ImposedChange): Promise<EventId> {
  const refusal = new MatrixError(403, "M_BAD_STATE", `${change.target} is not banned from this room`);
  return removeFrom(tenant, change, ["ban"], refusal);
}

export async function banUser(tenant: Tenant, change: ImposedChange): Promise<EventId> {
  const ban = memberEvent(change.sender, change.target, memberContent("ban", change.content));
  return (await writeRoom(tenant, change.roomId, (draft) => appendState(draft, ban))).eventId;
}

/** A kick and an unban are the same event, so each must make sure that it does not do the other's work. */
function removeFrom(
  tenant: Tenant,
  { roomId, sender, target, content }: ImposedChange,
  expected: readonly Membership[],
  otherwise: MatrixError,
): Promise<EventId> {
  return writeRoom(tenant, roomId, async (draft) => {
    const leave = await draft.build(memberEvent(sender, target, memberContent("leave", content)));
    const membership = await draft.state.membership(target);
    if (membership === undefined || !expected.includes(membership)) throw otherwise;
    return (await draft.appendBuilt(leave)).eventId;
  });
}
