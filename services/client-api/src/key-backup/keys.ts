// https://spec.matrix.org/v1.19/client-server-api/#server-side-key-backups

import { Readable } from "node:stream";
import {
  type BackedUpKey,
  deleteBackedUpKeys,
  type KeyData,
  type KeyText,
  readBackedUpKeys,
  requireBackup,
  storeBackedUpKeys,
} from "@insula/accounts/key-backup";
import { endpoint, Reply, validate } from "@insula/http";
import {
  boundedString,
  type JsonObject,
  jsonMap,
  JsonObjectSchema,
  notFound,
  RoomId,
} from "@insula/protocol";
import { z } from "zod";

const SessionId = boundedString(255).min(1);
const Key: z.ZodType<KeyData> = z.object({
  is_verified: z.boolean(),
  first_message_index: z.int().nonnegative(),
  forwarded_count: z.int().nonnegative(),
  session_data: JsonObjectSchema,
});
const RoomKeys = z.object({ sessions: jsonMap(SessionId, Key) });
const AllKeys = z.object({ rooms: jsonMap(RoomId, RoomKeys) });

const params = z.object({ roomId: RoomId.optional(), sessionId: SessionId.optional() });

/** Each method takes a whole backup, one room of it, or one session. */
const route = {
  path: ["/room_keys/keys", "/room_keys/keys/:roomId", "/room_keys/keys/:roomId/:sessionId"],
  auth: "user",
  evenIf: "suspended",
  params,
  query: z.object({ version: z.string() }),
} as const;

const put = endpoint({
  ...route,
  method: "PUT",
  rateLimit: "keys",
  maxBodyBytes: 16 * 1024 * 1024,
  body: JsonObjectSchema,
  handle: ({ tenant, requester, query, ...call }) =>
    storeBackedUpKeys(tenant, requester.userId, query.version, keysIn(call.body, call.params)),
});

function keysIn(body: JsonObject, { roomId, sessionId }: z.output<typeof params>): BackedUpKey[] {
  if (roomId !== undefined && sessionId !== undefined)
    return [{ ...validate(Key, body, "body"), roomId, sessionId }];
  const rooms =
    roomId === undefined
      ? validate(AllKeys, body, "body").rooms
      : new Map([[roomId, validate(RoomKeys, body, "body")]]);
  return [...rooms].flatMap(([room, { sessions }]) =>
    Array.from(sessions, ([session, key]) => ({ ...key, roomId: room, sessionId: session })),
  );
}

const remove = endpoint({
  ...route,
  method: "DELETE",
  rateLimit: "keys",
  handle: (call) => deleteBackedUpKeys(call.tenant, call.requester.userId, call.query.version, call.params),
});

const get = endpoint({
  ...route,
  method: "GET",
  async handle({ tenant, requester: { userId }, params: selection, query }) {
    const { version } = await requireBackup(tenant.db, userId, query.version);
    const pages = readBackedUpKeys(tenant, userId, version, selection);
    if (selection.sessionId === undefined) {
      const text = selection.roomId === undefined ? writeRooms(pages) : writeSessions(pages);
      return Reply.stream(Readable.from(text, { highWaterMark: 1 }), { "content-type": "application/json" });
    }
    const key = (await pages.next()).value?.[0];
    if (key === undefined) throw notFound("The backup holds no key for that session");
    return Reply.jsonText(key.json);
  },
});

function member({ sessionId, json }: KeyText): string {
  return `${JSON.stringify(sessionId)}:${json}`;
}

async function* writeSessions(pages: AsyncIterable<KeyText[]>): AsyncGenerator<string> {
  let written = 0;
  yield '{"sessions":{';
  for await (const page of pages)
    yield page.map((key) => (written++ === 0 ? "" : ",") + member(key)).join("");
  yield "}}";
}

async function* writeRooms(pages: AsyncIterable<KeyText[]>): AsyncGenerator<string> {
  let openRoom: string | undefined;
  yield '{"rooms":{';
  for await (const page of pages) {
    let text = "";
    for (const key of page) {
      if (key.roomId === openRoom) text += ",";
      else text += `${openRoom === undefined ? "" : "}},"}${JSON.stringify(key.roomId)}:{"sessions":{`;
      text += member(key);
      openRoom = key.roomId;
    }
    yield text;
  }
  yield openRoom === undefined ? "}}" : "}}}}";
}

export const keyEndpoints = [put, get, remove];
