import { type Exchange, Reply, type Requester } from "@insula/http";
import { noteSync } from "@insula/rooms/presence";
import type { Tenant } from "@insula/tenants";
import { longPoll } from "../following/long-poll.ts";
import { buildInitialSync } from "../load/initial-syncs.ts";
import { formatToken, SyncToken } from "../reading/token.ts";
import { type LongFields, objectPieces, objectText } from "../rendering/json-text.ts";
import { Connection } from "./connections/connection.ts";
import { EMPTY } from "./connections/state.ts";
import { ConnectionStore, unknownPos } from "./connections/store.ts";
import { readExtensions } from "./extensions/index.ts";
import { acknowledgeToDevice } from "./extensions/to-device.ts";
import { selectRooms } from "./lists/selection.ts";
import { beginReading, type Call } from "./reading.ts";
import type { SlidingRequest } from "./request.ts";
import { departedRooms } from "./rooms/departures.ts";
import { readRooms } from "./rooms/index.ts";

interface Answer {
  readonly next: SyncToken;
  readonly fields: LongFields;
  readonly hasNews: boolean;
}

export async function answer(
  exchange: Pick<Exchange, "tenant" | "hangUp"> & { readonly requester: Requester },
  given: SlidingRequest,
): Promise<Reply> {
  const { tenant, requester: viewer } = exchange;
  const store = new ConnectionStore(tenant, viewer, given.connectionId);
  const since = await parsePos(tenant, given.pos);
  const version = since && (await store.load(since.marks.connection ?? ""));
  const timeoutMs = since === undefined ? 0 : given.timeoutMs;
  const [extensions] = await Promise.all([
    acknowledgeToDevice(tenant, viewer, given.extensions),
    noteSync(tenant, viewer, given.presence, timeoutMs),
  ]);

  const connection = new Connection(version?.state ?? EMPTY);
  const call = { tenant, viewer, request: { ...given, extensions }, connection, liveAfter: since?.position };
  async function toReply({ next, fields }: Answer): Promise<Reply> {
    const marks = { ...next.marks, connection: await store.save(version, connection) };
    const pos = JSON.stringify(formatToken({ ...next, marks }));
    return Reply.jsonPieces(objectPieces([["pos", pos], ...Object.entries(fields)]));
  }
  if (since === undefined) {
    return buildInitialSync(exchange, ["sliding", call.request], async () =>
      toReply(await read(call, since)),
    );
  }
  return toReply(
    await longPoll<Answer>(exchange, {
      api: "sliding",
      timeoutMs,
      nothing: { next: since, fields: {}, hasNews: false },
      read: (previous) => read(call, previous.next),
    }),
  );
}

/** Clients know only one way to recover from a bad `pos`, so every kind gets the same error. */
async function parsePos(tenant: Tenant, pos: string | undefined): Promise<SyncToken | undefined> {
  if (pos === undefined) return undefined;
  const token = SyncToken.safeParse(pos).data;
  if (token === undefined || token.position < 0) throw unknownPos();
  await tenant.feed.reach(token.position);
  if (token.position > tenant.feed.position) throw unknownPos();
  return token;
}

async function read(call: Call, since: SyncToken | undefined): Promise<Answer> {
  const reading = await beginReading(call, since);
  const departed = await departedRooms(reading);
  const selection = await selectRooms(reading);
  const rooms = await readRooms(reading, selection);
  for (const [roomId, text] of departed) rooms.texts.set(roomId, text);
  const extensions = await readExtensions({ ...reading, selection, pages: rooms.pages });
  const counts = Array.from(selection.counts, ([name, count]) => [name, { count }] as const);
  return {
    next: { position: reading.window.upTo, marks: extensions.marks },
    fields: {
      lists: JSON.stringify(Object.fromEntries(counts)),
      rooms: objectPieces(rooms.texts),
      extensions: objectText(extensions.fields),
    },
    hasNews: rooms.texts.size > 0 || extensions.hasNews,
  };
}
