// https://spec.matrix.org/v1.19/server-server-api/#inviting-to-a-room
import {
  askServer,
  type Federation,
  PeerError,
  requireAllowedIn,
  v1,
  v2,
  withSignatureOf,
} from "@insula/federation";
import {
  type EncodedEvent,
  type EventId,
  type JsonObject,
  JsonObjectSchema,
  type RoomVersion,
  type ServerName,
  serverNameOf,
} from "@insula/protocol";
import { previewEvents, writeRoom } from "@insula/rooms";
import { approvedForSending } from "@insula/rooms/policy";
import { placeOurOwn } from "@insula/rooms/receiving";
import type { RemoteInvite } from "@insula/rooms/remote";
import { z } from "zod";
import { blameOurselves } from "./handshake.ts";

const Countersigned = z.object({ event: JsonObjectSchema });
const TIMEOUT_MS = 30_000;

interface Invite {
  readonly version: RoomVersion;
  readonly event: EncodedEvent;
  readonly preview: JsonObject[];
}

export async function inviteUser(federation: Federation, request: RemoteInvite): Promise<EventId> {
  const { tenant } = federation;
  const { roomId, sender, target } = request;
  const server = serverNameOf(target);
  const invite = await writeRoom(tenant, roomId, async (draft): Promise<Invite> => {
    const content = { ...request.content, membership: "invite" };
    const built = await draft.build({ type: "m.room.member", stateKey: target, sender, content });
    await requireAllowedIn(tenant, draft.room, server);
    const event = await approvedForSending(draft, built);
    const preview = (await previewEvents(draft.state, sender)).map(({ pdu }) => pdu);
    return { version: draft.room.version, event, preview };
  });

  const theirs = await sendInvite(federation, server, invite).catch(blameOurselves);
  const event = await withSignatureOf(federation, server, invite, theirs);
  if (event === undefined) throw new PeerError(`${server} did not sign the invite`);
  await writeRoom(tenant, roomId, (draft) => placeOurOwn(draft, event));
  return event.eventId;
}

async function sendInvite(
  federation: Federation,
  server: ServerName,
  { version, event: { eventId, roomId, pdu }, preview }: Invite,
): Promise<JsonObject> {
  const request = { method: "PUT", timeoutMs: TIMEOUT_MS } as const;
  try {
    const body = { room_version: version.id, event: pdu, invite_room_state: preview };
    const path = v2`/invite/${roomId}/${eventId}`;
    return (await askServer(federation, server, { ...request, path, body }, Countersigned)).event;
  } catch (error) {
    if (!(error instanceof PeerError)) throw error;
    // A server that has only version 1 of the endpoint knows only the first two room versions.
    if (
      error.errcode === "M_INCOMPATIBLE_ROOM_VERSION" ||
      (error.isUnknownEndpoint && !version.eventIdInEvent)
    ) {
      const refusal = { status: 400, errcode: "M_UNSUPPORTED_ROOM_VERSION" };
      throw new PeerError(`${server} does not support room version ${version.id}`, refusal);
    }
    const mayBeOlder = error.status === 400 || error.status === 404 || error.isUnknownEndpoint;
    if (!mayBeOlder || !version.eventIdInEvent) throw error;
    const body = { ...pdu, unsigned: { invite_room_state: preview } };
    const path = v1`/invite/${roomId}/${eventId}`;
    return (
      await askServer(federation, server, { ...request, path, body }, z.tuple([z.number(), Countersigned]))
    )[1].event;
  }
}
