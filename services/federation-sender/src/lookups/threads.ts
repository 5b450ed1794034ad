// https://github.com/matrix-org/matrix-spec-proposals/pull/2836, "Querying relationships over federation"
import {
  askServer,
  type Federation,
  PeerError,
  RawEvents,
  type RoomSource,
  SOME_EVENTS,
  tryInTurn,
  unlessPeerFails,
  unlessRefused,
  verifyEvents,
} from "@insula/federation";
import { boundedString, type Json, jsonMap, parseRemoteEvent } from "@insula/protocol";
import { eventsById, findRoom } from "@insula/rooms";
import { storeOutliers } from "@insula/rooms/receiving";
import { type Claim, recordFetched, type ThreadQuestion } from "@insula/rooms/threading";
import { z } from "zod";
import { serversIn } from "../edus/audiences.ts";

const TURNS = { maxServers: 5, withinMs: 10_000 };
const MAX_EVENTS = 100;
const MAX_AUTH_EVENTS = 2000;
const MAX_REL_TYPES = 100;

const Thread = z.object({ events: RawEvents, auth_chain: RawEvents.nullish() });

const Offspring = z.object({
  unsigned: z.object({
    children: jsonMap(boundedString(255), z.int32().nonnegative()).refine(
      ({ size }) => size <= MAX_REL_TYPES,
    ),
    // The proposal's example is padded, unlike the rest of Matrix's base64, and unlike ours.
    children_hash: z
      .string()
      .regex(/^[\w+/=-]{1,64}$/)
      .transform((hash) => hash.replaceAll("=", "")),
  }),
});

/** Says whether any server answered. */
export async function fetchThread(federation: Federation, question: ThreadQuestion): Promise<boolean> {
  const room = await findRoom(federation.tenant, question.roomId);
  if (room === undefined) return false;
  const servers = await serversIn(federation.tenant, room.roomId);
  const fetching = tryInTurn(federation, servers, TURNS, (server) =>
    fetchFrom({ ...federation, server, room }, question),
  );
  return (await unlessPeerFails(fetching)) ?? false;
}

async function fetchFrom(source: RoomSource, question: ThreadQuestion): Promise<true> {
  const { tenant, server, room } = source;
  const thread = await ask(source, question, "unstable").catch((error: unknown) => {
    if (error instanceof PeerError && error.isUnknownEndpoint) return ask(source, question, "v1");
    throw error;
  });
  const raw = thread.events.slice(0, MAX_EVENTS);
  const events = await verifyEvents(source, room, raw);
  if (events.length === 0) throw new PeerError(`${server} gave no valid event of the thread`);
  const chain = await verifyEvents(source, room, thread.auth_chain?.slice(0, MAX_AUTH_EVENTS) ?? []);
  await storeOutliers(tenant, room.roomId, [
    ...new Map([...chain, ...events].map((event) => [event.eventId, event])).values(),
  ]);

  const stored = await eventsById(
    tenant,
    events.map(({ eventId }) => eventId),
  );
  const ofRoom = [...stored.values()].filter(({ roomId }) => roomId === room.roomId);
  await recordFetched(tenant, ofRoom, claimsIn(source, raw));
  return true;
}

function ask(
  source: RoomSource,
  { roomId, eventId, direction }: ThreadQuestion,
  version: string,
): Promise<z.output<typeof Thread>> {
  const body = {
    event_id: eventId,
    room_id: roomId,
    direction,
    limit: MAX_EVENTS,
    max_depth: -1,
    max_breadth: -1,
  };
  const path = `/_matrix/federation/${version}/event_relationships`;
  return askServer(
    source,
    source.server,
    { method: "POST", path, body, ...SOME_EVENTS, timeoutMs: 10_000 },
    Thread,
  );
}

function claimsIn({ room }: RoomSource, raw: readonly Json[]): Map<string, Claim> {
  const claims = new Map<string, Claim>();
  for (const json of raw) {
    const unsigned = Offspring.safeParse(json).data?.unsigned;
    const count = [...(unsigned?.children.values() ?? [])].reduce((sum, each) => sum + each, 0);
    if (unsigned === undefined || count === 0) continue;
    const eventId = unlessRefused(() => parseRemoteEvent(json, room.version))?.eventId;
    if (eventId !== undefined)
      claims.set(eventId, {
        children: Object.fromEntries(unsigned.children),
        count,
        hash: unsigned.children_hash,
      });
  }
  return claims;
}
