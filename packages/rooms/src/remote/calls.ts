// What federation-sender does for the other services. JSON from clients and peers travels as text, because the
// bus would round its numbers.
import { call } from "@insula/bus";
import { EventId, RoomAlias, RoomId, ServerName, UserId } from "@insula/protocol";
import { z } from "zod";
import { DirectoryQuery } from "../directory/query.ts";

const QUERY_MS = 30_000;
const HANDSHAKE_MS = 300_000;

const OwnMembership = z.object({
  roomId: RoomId,
  userId: UserId,
  via: z.array(ServerName).readonly(),
  content: z.string(),
});

const handshake = { request: OwnMembership, reply: z.void(), timeoutMs: HANDSHAKE_MS };

export const joinCall = call({ name: "join-remote-room", ...handshake });
export const knockCall = call({ name: "knock-on-remote-room", ...handshake });
export const leaveCall = call({ name: "leave-remote-room", ...handshake });

export const inviteCall = call({
  name: "invite-remote-user",
  request: z.object({ roomId: RoomId, sender: UserId, target: UserId, content: z.string() }),
  reply: EventId,
  timeoutMs: HANDSHAKE_MS,
});

export const aliasCall = call({
  name: "resolve-remote-alias",
  request: RoomAlias,
  reply: z.object({ roomId: RoomId, servers: z.array(ServerName) }),
  timeoutMs: QUERY_MS,
});

export const profileCall = call({
  name: "fetch-remote-profile",
  request: UserId,
  reply: z.string(),
  timeoutMs: QUERY_MS,
});

/** The reply is that of the first server in `via` that describes the room. */
export const hierarchyCall = call({
  name: "fetch-remote-hierarchy",
  request: z.object({ roomId: RoomId, via: z.array(ServerName).readonly(), suggestedOnly: z.boolean() }),
  reply: z.string(),
  timeoutMs: QUERY_MS,
});

export const publicRoomsCall = call({
  name: "fetch-remote-public-rooms",
  request: z.object({ server: ServerName, query: DirectoryQuery }),
  reply: z.string(),
  timeoutMs: QUERY_MS,
});

/** Fetches a page of history into the gap whose lowest position is `bottom`, and says whether any came. */
export const backfillCall = call({
  name: "backfill",
  request: z.object({ roomId: RoomId, bottom: z.number() }),
  reply: z.boolean(),
  timeoutMs: QUERY_MS,
});

/** Gives a policy server's signature on an event, unchecked, or the empty string if it gave none. */
export const policyCall = call({
  name: "ask-policy-server",
  request: z.object({ server: ServerName, event: z.string() }),
  reply: z.string(),
  timeoutMs: QUERY_MS,
});
