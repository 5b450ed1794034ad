// https://spec.matrix.org/v1.19/client-server-api/#third-party-invites
import { Credentials, findBoundUser, storeInvitation } from "@insula/accounts/identity-servers";
import { canonicalThreepid, Medium, type Threepid } from "@insula/accounts/threepids";
import { type Exchange, toMatrixError } from "@insula/http";
import { type JsonObject, MatrixError, type RoomId, stringAt, type UserId } from "@insula/protocol";
import { z } from "zod";
import { createRoom } from "../creation/create.ts";
import type { RoomRequest } from "../creation/request.ts";
import { inviteUser } from "../membership/invite.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";

type Outbound = Pick<Exchange, "tenant" | "egress">;

export const AddressInvite = Credentials.extend({ medium: Medium, address: z.string() });
export type AddressInvite = z.output<typeof AddressInvite>;

interface Inviter {
  readonly roomId: RoomId;
  readonly sender: UserId;
  readonly isDirect?: boolean;
}

const TYPE = "m.room.third_party_invite";
const MAX_DETAIL_LENGTH = 1000;

/** Invites whoever has bound the address, or else leaves an invitation for whoever does. */
export async function inviteByAddress(
  outbound: Outbound,
  inviter: Inviter,
  invite: AddressInvite,
): Promise<void> {
  const { tenant } = outbound;
  const threepid = canonicalThreepid(invite);
  const details = await writeRoom(tenant, inviter.roomId, (draft) => rehearse(draft, inviter.sender));
  const target = await findBoundUser(outbound, invite, threepid);
  if (target === undefined) await leaveInvitation(outbound, inviter, invite, { ...details, ...threepid });
  else await inviteUser(tenant, { ...inviter, target });
}

/** The addresses are looked up first, so that an identity server that is down leaves no room behind. */
export async function createRoomInviting(
  outbound: Outbound,
  sender: UserId,
  request: RoomRequest,
  invites: readonly AddressInvite[],
): Promise<RoomId> {
  const { tenant } = outbound;
  const known = [...(request.invite ?? [])];
  const unknown = new Map<string, [AddressInvite, Threepid]>();
  for (const invite of invites) {
    const threepid = canonicalThreepid(invite);
    const target = await findBoundUser(outbound, invite, threepid);
    if (target === undefined) unknown.set(threepid.address, [invite, threepid]);
    else if (target !== sender) known.push(target);
  }

  const roomId = await createRoom(tenant, sender, { ...request, invite: known });
  const failures: MatrixError[] = [];
  for (const [invite, threepid] of unknown.values()) {
    try {
      const details = await writeRoom(tenant, roomId, (draft) => rehearse(draft, sender));
      await leaveInvitation(outbound, { roomId, sender, isDirect: request.is_direct }, invite, {
        ...details,
        ...threepid,
      });
    } catch (error) {
      const { status, errcode, message } = toMatrixError(error, tenant.logger);
      // A client would repeat a request that was only rate-limited, and so make a second room.
      const [shownStatus, shownCode] = status === 429 ? [403, "M_FORBIDDEN"] : [status, errcode];
      const told = `The room was created, but ${threepid.address} was not invited. ${message}`;
      failures.push(new MatrixError(shownStatus, shownCode, told, { room_id: roomId }));
    }
  }
  if (failures[0] !== undefined) throw failures[0];
  return roomId;
}

/** Refuses someone who may not invite, before any email is sent. Gives what the email may tell of the room. */
async function rehearse(draft: RoomDraft, sender: UserId): Promise<JsonObject> {
  await draft.build({ type: TYPE, stateKey: "rehearsal", sender, content: {} });
  const read = async (type: string, key: string, stateKey = ""): Promise<string | undefined> =>
    stringAt(await draft.state.content(type, stateKey), key)
      ?.slice(0, MAX_DETAIL_LENGTH)
      .toWellFormed();
  return {
    room_alias: await read("m.room.canonical_alias", "alias"),
    room_avatar_url: await read("m.room.avatar", "url"),
    room_join_rules: await read("m.room.join_rules", "join_rule"),
    room_name: await read("m.room.name", "name"),
    room_type: await read("m.room.create", "type"),
    sender_display_name: await read("m.room.member", "displayname", sender),
    sender_avatar_url: await read("m.room.member", "avatar_url", sender),
  };
}

async function leaveInvitation(
  outbound: Outbound,
  { roomId, sender, isDirect }: Inviter,
  credentials: Credentials,
  details: JsonObject,
): Promise<void> {
  const { tenant } = outbound;
  const stored = await storeInvitation(outbound, credentials, { ...details, room_id: roomId, sender });
  const flag = isDirect === true ? { is_direct: true } : {};
  if (typeof stored === "string")
    return inviteUser(tenant, { roomId, sender, target: stored, content: flag });
  const { token, display_name, public_keys } = stored;
  const content = { display_name, ...public_keys[0], public_keys, ...flag };
  await writeRoom(tenant, roomId, (draft) => draft.append({ type: TYPE, stateKey: token, sender, content }));
}
