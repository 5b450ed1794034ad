import { findUser, noticeSenderOf } from "@insula/accounts";
import { type EncodedEvent, MatrixError } from "@insula/protocol";
import type { RoomDraft } from "../write/draft.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#server-notices */
export async function keepNoticeInvite({ tenant, state }: RoomDraft, { pdu }: EncodedEvent): Promise<void> {
  if (pdu.type !== "m.room.member" || pdu.content.membership !== "leave" || pdu.state_key !== pdu.sender)
    return;
  const current = (await state.get("m.room.member", pdu.sender))?.pdu;
  if (current?.content.membership !== "invite" || current.sender !== noticeSenderOf(tenant)) return;
  if ((await findUser(tenant, pdu.sender))?.deactivated) return;
  throw new MatrixError(
    403,
    "M_CANNOT_LEAVE_SERVER_NOTICE_ROOM",
    "Join and read the server's notices before you leave",
  );
}
