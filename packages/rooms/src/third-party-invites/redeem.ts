// https://spec.matrix.org/v1.19/server-server-api/#third-party-invites
import { isKeyValid } from "@insula/accounts/identity-servers";
import { call } from "@insula/bus";
import type { Exchange } from "@insula/http";
import {
  boundedString,
  forbidden,
  type JsonObject,
  JsonObjectSchema,
  keysThatSigned,
  membershipOf,
  RoomId,
  stringAt,
  stringifyJson,
  UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { withLinks } from "../events/client-format.ts";
import { inviteUser, requireInvitable } from "../membership/invite.ts";
import { isOursToWrite } from "../membership/residency.ts";
import { findRoom, type Room } from "../room.ts";
import { findState, stateOf } from "../state/room-state.ts";
import { useToken } from "./tokens.ts";

type Outbound = Pick<Exchange, "tenant" | "egress">;

const TYPE = "m.room.third_party_invite";
const MAX_SIGNED_LENGTH = 8192;
const Claims = z.object({ mxid: UserId, token: boundedString(255), signatures: JsonObjectSchema });

/** An identity server's word that a token is a user's. The signature covers keys that are not read, so all are kept. */
export const SignedInvite = JsonObjectSchema.refine(
  (signed) => Claims.safeParse(signed).success && stringifyJson(signed).length <= MAX_SIGNED_LENGTH,
  "expected an mxid, a token and signatures",
).transform((signed) => ({ ...Claims.parse(signed), signed }));

interface Redemption {
  readonly roomId: RoomId;
  /** Of the `m.room.third_party_invite`. */
  readonly sender: UserId;
  readonly mxid: UserId;
  readonly token: string;
  readonly signed: JsonObject;
}

/** Has federation-sender ask the sender's server for the invite. `signed` is JSON text. */
export const exchangeCall = call({
  name: "exchange-third-party-invite",
  request: z.object({ roomId: RoomId, sender: UserId, target: UserId, signed: z.string() }),
  reply: z.void(),
  timeoutMs: 90_000,
});

/**
 * Gets one of our users the invite that was sent to their address. It is always the inviter's server that makes
 * it, even in a room that we are in, so that one server decides who has used the token.
 */
export async function redeemInvite(outbound: Outbound, redemption: Redemption): Promise<void> {
  const { tenant } = outbound;
  const { roomId, sender, mxid: target, token, signed } = redemption;
  if (!tenant.owns(target)) throw forbidden(`${target} is not a user of this server`);
  await requireInvitable(tenant, target, sender);
  if (tenant.owns(sender)) return honourInvite(outbound, redemption);
  // Another server might put a member out of the room with an invite. But only proof earns a different answer,
  // or a stranger could learn who is in which room.
  const state = await findState(tenant, roomId);
  const isProven = keysThatSigned(signed, (await state?.content(TYPE, token)) ?? {}).length > 0;
  if (isProven && isIn(await state?.membership(target))) return;
  await tenant.bus.request(exchangeCall, { roomId, sender, target, signed: stringifyJson(signed) });
  await tenant.catchUp();
}

/** For a user who asks for themselves, and whose invite may have come another way already. */
export async function redeemToJoin(outbound: Outbound, redemption: Redemption): Promise<void> {
  const state = await findState(outbound.tenant, redemption.roomId);
  if (!isIn(await state?.membership(redemption.mxid))) await redeemInvite(outbound, redemption);
}

/** Turns the `m.room.third_party_invite` of one of our users into an invite. Asking again does nothing. */
export async function honourInvite(outbound: Outbound, redemption: Redemption): Promise<void> {
  const { tenant } = outbound;
  const { roomId, sender, mxid: target, token, signed } = redemption;
  const room = tenant.owns(sender) ? await findRoom(tenant, roomId) : undefined;
  const pending = room && (await stateOf(tenant, room).get(TYPE, token));
  const content = pending?.pdu.sender === sender ? pending.pdu.content : {};
  const keys = keysThatSigned(signed, content);
  // One answer for all of these, so that a stranger learns nothing of the room.
  if (room === undefined || keys.length === 0) {
    throw forbidden(
      "There is no such invitation, or it was revoked, or its identity server did not sign this",
    );
  }
  if (!(await isOursToWrite(tenant, roomId))) throw forbidden("The inviter's server has left the room");
  // The rules would let someone who was thrown out come back by an invitation that they had made for the purpose.
  if (!(await isInOrLeftFreely(tenant, room, sender)))
    throw forbidden("The inviter has been removed from the room");

  const verdicts = await Promise.all(
    keys.map(
      async ({ publicKey, validityUrl }) =>
        validityUrl === undefined || isKeyValid(outbound, validityUrl, publicKey),
    ),
  );
  if (!verdicts.includes(true)) throw forbidden("The identity server has revoked the key that signed this");

  const third_party_invite = { display_name: stringAt(content, "display_name") ?? "", signed };
  const is_direct = content.is_direct === true || undefined;
  const invite = (): Promise<void> =>
    inviteUser(tenant, { roomId, sender, target, content: { third_party_invite, is_direct } });
  const isInAlready = isIn(await stateOf(tenant, room).membership(target));
  await useToken(tenant, { room, token, invitee: target }, isInAlready ? undefined : invite);
}

/** Someone who was thrown out can still knock, and withdraw the knock: neither makes them a member who left. */
async function isInOrLeftFreely(tenant: Tenant, room: Room, userId: UserId): Promise<boolean> {
  const member = await stateOf(tenant, room).get("m.room.member", userId);
  if (member?.pdu.sender !== userId) return false;
  if (membershipOf(member) === "join") return true;
  const [linked] = await withLinks(tenant, [member]);
  return membershipOf(linked?.replaced) === "join";
}

function isIn(membership: string | undefined): boolean {
  return membership === "invite" || membership === "join";
}
