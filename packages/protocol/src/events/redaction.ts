// https://spec.matrix.org/v1.19/client-server-api/#redactions
import { type JsonObject, objectAt } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";
import type { Pdu, UnsignedPdu } from "./pdu.ts";

export function redact(pdu: Pdu, version: RoomVersion): Pdu {
  const { type, sender, origin_server_ts, depth, prev_events, auth_events, hashes, signatures } = pdu;
  const kept = Object.fromEntries(Object.entries(pdu).filter(([key]) => version.redaction.keys.has(key)));
  const content = redactedContent(pdu, version);
  return {
    ...kept,
    type,
    sender,
    content,
    origin_server_ts,
    depth,
    prev_events,
    auth_events,
    hashes,
    signatures,
  };
}

export function redactedContent({ type, content }: UnsignedPdu, version: RoomVersion): JsonObject {
  const keys = version.redaction.content.get(type) ?? [];
  if (keys === "all") return content;

  const kept: JsonObject = {};
  for (const key of keys) if (content[key] !== undefined) kept[key] = content[key];
  if (type === "m.room.member" && version.redaction.signedThirdPartyInvite) {
    const invite = objectAt(content, "third_party_invite");
    if (invite !== undefined)
      kept.third_party_invite = invite.signed === undefined ? {} : { signed: invite.signed };
  }
  return kept;
}
