// https://spec.matrix.org/v1.19/client-server-api/#guest-access
import { findUser } from "@insula/accounts";
import { type JsonObject, MatrixError, RoomId, type UserId } from "@insula/protocol";
import { announceJob, jobKind, jobStatement, type Tenant } from "@insula/tenants";
import { z } from "zod";
import type { RoomDraft } from "../write/draft.ts";
import type { StateChange } from "../write/hooks.ts";

export const guestRemoval = jobKind("remove-guests", z.object({ roomId: RoomId }));

export function admitsGuests(guestAccess: JsonObject | undefined): boolean {
  return guestAccess?.guest_access === "can_join";
}

/** `rule` is what the guest is told. */
export async function refuseGuest(tenant: Tenant, userId: UserId, rule: string): Promise<void> {
  if ((await findUser(tenant, userId))?.guest === true) {
    throw new MatrixError(403, "M_GUEST_ACCESS_FORBIDDEN", `${rule}: register an account`);
  }
}

/** A job does the removing, because a room may hold any number of guests. */
export async function noticeGuestAccess(draft: RoomDraft, { ended }: StateChange): Promise<void> {
  const wasOpen = ended.some(({ pdu }) => pdu.type === "m.room.guest_access" && admitsGuests(pdu.content));
  if (!wasOpen || admitsGuests(await draft.state.content("m.room.guest_access"))) return;
  const { roomId } = draft.room;
  draft.statements.push(jobStatement(draft.tenant, guestRemoval, { key: roomId, payload: { roomId } }));
  draft.afterCommit.push(() => announceJob(draft.tenant, guestRemoval));
}
