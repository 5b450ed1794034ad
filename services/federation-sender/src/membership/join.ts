// https://spec.matrix.org/v1.19/server-server-api/#joining-rooms
import {
  type Federation,
  fetchStateAtJoin,
  MissingKeys,
  PeerError,
  RawEvents,
  type RoomSource,
  tryInTurn,
  unlessPeerFails,
  verifyEvents,
  whileJoining,
  WHOLE_STATE,
  withSignatureOf,
} from "@insula/federation";
import {
  domainOf,
  isServerName,
  JsonObjectSchema,
  MatrixError,
  stringAt,
  type ServerName,
} from "@insula/protocol";
import { findRoom, stateOf } from "@insula/rooms";
import {
  type Admission,
  enterRoom,
  enterRoomInPart,
  followOnInRoom,
  isUnknownRoom,
  storeAdmission,
} from "@insula/rooms/receiving";
import type { RemoteMembership } from "@insula/rooms/remote";
import { DuplicateError } from "@insula/store";
import { z } from "zod";
import {
  blameOurselves,
  candidatesFor,
  isRoomsAnswer,
  type Made,
  makeMemberEvent,
  sendMemberEvent,
} from "./handshake.ts";
import { mendLater } from "./mend-state.ts";

const TURNS = { maxServers: 20, withinMs: 120_000, isFinal: isRoomsAnswer };
const MAX_SIGNERS_NAMED = 3;
const MAX_SERVERS_IN_ROOM = 10_000;
/** A room of no more servers than this is asked for the ids of its state, and is small if they keep to these limits. */
const SMALL_ROOM = { servers: 20, ids: { timeoutMs: 2000, maxBytes: 16 * 1024 } };

const Admitted = z.object({
  state: RawEvents,
  auth_chain: RawEvents,
  event: JsonObjectSchema.nullish(),
  members_omitted: z.boolean().nullish(),
  servers_in_room: z.custom<unknown[]>(Array.isArray).nullish(),
});

export async function joinRoom(federation: Federation, request: RemoteMembership): Promise<void> {
  const { tenant } = federation;
  await tryInTurn(federation, await candidatesFor(tenant, request), TURNS, async (server) => {
    const made = await makeMemberEvent(federation, server, "join", request);
    await whileJoining(tenant, request.roomId, () => joinThrough(federation, server, made));
  });
}

async function joinThrough(federation: Federation, server: ServerName, made: Made): Promise<void> {
  const { tenant } = federation;
  const { version, event } = made;
  const known = await findRoom(tenant, event.roomId);
  const isUnknown = known === undefined || (await isUnknownRoom(stateOf(tenant, known), event.pdu.sender));
  const room = { roomId: event.roomId, version };
  const reply = await sendMemberEvent(federation, server, "join", event, {
    schema: Admitted,
    limits: WHOLE_STATE,
    query: isUnknown || known.isPartial ? { omit_members: true } : {},
  }).catch(blameOurselves);
  const authoriser = domainOf(stringAt(event.pdu.content, "join_authorised_via_users_server") ?? "");
  const join =
    authoriser === undefined ? event : await withSignatureOf(federation, authoriser, made, reply.event ?? {});
  if (join === undefined) throw new PeerError(`${server} did not vouch for the join`);
  const missingKeys = new MissingKeys();
  const source = { ...federation, server, room, missingKeys };
  const state = await verifyEvents(federation, room, reply.state, { missingKeys });
  const authChain = await verifyEvents(federation, room, reply.auth_chain, { missingKeys });
  const admission = { version, join, state, authChain };
  try {
    await storeAdmission(tenant, admission);
  } catch (error) {
    throw asPeersFault(source, error);
  }
  // A refusal here is by our own copy of the room, and no other server would do better.
  if (reply.members_omitted === true && (await followOnInRoom(tenant, join, server))) return;
  try {
    if (reply.members_omitted === true) {
      await enterWithoutMembers(source, admission, reply.servers_in_room ?? undefined);
    } else
      await enterRoom(
        tenant,
        join,
        state.map(({ eventId }) => eventId),
      );
  } catch (error) {
    throw asPeersFault(source, error);
  }
  await mendLater(source, join.eventId);
}

function asPeersFault({ server, missingKeys }: RoomSource, error: unknown): unknown {
  if (!(error instanceof MatrixError || error instanceof DuplicateError)) return error;
  const signers = [...new Set(missingKeys?.list().map(({ serverName }) => serverName))];
  const hint =
    signers.length === 0
      ? ""
      : `. The keys of ${signers.slice(0, MAX_SIGNERS_NAMED).join(", ")} could not be fetched: try again later, or ask ` +
        "this server's operator to name a notary that has them in federation.trusted_notaries";
  return new PeerError(`What ${server} sent of the room does not bear the join out: ${error.message}${hint}`);
}

/**
 * The members of a small room are fetched at once. So are those of an encrypted one, where a client that took a
 * partial list for the whole would leave people unable to read it.
 */
async function enterWithoutMembers(
  source: RoomSource,
  { join, state }: Admission,
  listed: readonly unknown[] | undefined,
): Promise<void> {
  const { tenant, server } = source;
  if (listed !== undefined && !state.some(({ pdu }) => pdu.type === "m.room.encryption")) {
    const named = new Set([server, ...listed.slice(0, MAX_SERVERS_IN_ROOM).filter(isServerName)]);
    const servers = [...named].filter((name) => name !== tenant.serverName);
    const whole =
      servers.length <= SMALL_ROOM.servers
        ? await unlessPeerFails(fetchStateAtJoin(source, join, SMALL_ROOM.ids))
        : undefined;
    if (whole !== undefined) return enterRoom(tenant, join, whole);
    const given = state.map(({ eventId }) => eventId);
    if (await enterRoomInPart(tenant, join, given, { through: server, servers })) return;
  }
  await enterRoom(tenant, join, await fetchStateAtJoin(source, join));
}
