import { invitePolicyOf } from "@insula/accounts/account-data";
import { findOrProvideUser, isReserved } from "@insula/accounts/application-services";
import { type EventId, forbidden, MatrixError, notFound, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { inviteRemoteUser } from "../remote/index.ts";
import { appendState, isSame } from "../sending/append-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { type ImposedChange, memberContent, memberEvent, withProfile } from "./member-event.ts";

/** Refuses an invite to one of our users who could not, or does not wish to, receive it. */
export async function requireInvitable(tenant: Tenant, userId: UserId, sender: UserId): Promise<void> {
  const user = await findOrProvideUser(tenant, userId);
  // Many bridges register a user only once they are told of an invite, and no one else can take the name.
  if (user === undefined && isReserved(tenant, userId)) return;
  if (user === undefined) throw notFound(`There is no user ${userId}`);
  if (user.deactivated) throw forbidden(`The account ${userId} has been deactivated`);
  if ((await invitePolicyOf(tenant, userId))(sender) === "block") {
    throw new MatrixError(403, "M_INVITE_BLOCKED", `${userId} does not accept invites from ${sender}`);
  }
}

export async function inviteUser(tenant: Tenant, change: ImposedChange): Promise<void> {
  await inviteAs(tenant, { ...change, content: await withProfile(tenant, change.target, change.content) });
}

/** Invites with exactly `content`. */
export async function inviteAs(tenant: Tenant, change: ImposedChange): Promise<EventId> {
  const { roomId, sender, target } = change;
  const invite = memberEvent(sender, target, memberContent("invite", change.content));
  if (tenant.owns(target)) {
    await requireInvitable(tenant, target, sender);
    return (await writeRoom(tenant, roomId, (draft) => appendState(draft, invite, change.timestamp))).eventId;
  }

  /** Refuses, or finds that it has been sent already, before the target's server is troubled. */
  async function rehearse(draft: RoomDraft): Promise<EventId | undefined> {
    await draft.build(invite);
    await requireFederating(draft);
    const current = await draft.state.get("m.room.member", target);
    const repeats = current?.pdu.sender === sender && isSame(current.pdu.content, invite.content);
    return repeats ? current.eventId : undefined;
  }

  const sent = await writeRoom(tenant, roomId, rehearse);
  return sent ?? inviteRemoteUser(tenant, { roomId, sender, target, content: invite.content });
}

/** The authorisation rules allow such an invite, but would never let it be accepted. */
export async function requireFederating({ state }: RoomDraft): Promise<void> {
  if ((await state.content("m.room.create"))?.["m.federate"] === false) {
    throw forbidden("This room is only for users of the server that created it");
  }
}
