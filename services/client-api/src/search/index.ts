import { ignoredUsers } from "@insula/accounts/account-data";
import { endpoint } from "@insula/http";
import type { JsonObject } from "@insula/protocol";
import { findRooms, jsonToken, readJsonToken } from "@insula/rooms";
import { searchedRooms, searchEvents } from "@insula/rooms/search";
import { z } from "zod";
import { type Call, RoomReader } from "../reading/reader.ts";
import { Batch, Criteria } from "./request.ts";
import { groupHits, presentHits } from "./results.ts";

const MAX_RESULTS = 100;

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3search */
const search = endpoint({
  method: "POST",
  path: "/search",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "lookup",
  query: z.object({ next_batch: z.string().default("") }),
  body: z.object({ search_categories: z.object({ room_events: Criteria.optional() }) }),
  async handle(call) {
    const token = call.query.next_batch;
    const batch = token === "" ? undefined : readJsonToken(Batch, token, "next_batch");
    const criteria = call.body.search_categories.room_events;
    return {
      search_categories: { room_events: criteria && (await searchRoomEvents(call, criteria, batch)) },
    };
  },
});

export const endpoints = [search];

async function searchRoomEvents(call: Call, criteria: Criteria, batch: Batch | undefined): Promise<object> {
  const { tenant, requester } = call;
  const { filter } = criteria;
  const [rooms, ignored] = await Promise.all([
    searchedRooms(tenant, requester.userId, filter),
    ignoredUsers(tenant, requester.userId),
  ]);
  for (const [nid, { roomId }] of rooms) if (roomId !== (batch?.room_id ?? roomId)) rooms.delete(nid);
  const {
    hits,
    count,
    highlights,
    next: from,
  } = await searchEvents(tenant, {
    text: criteria.search_term,
    fields: criteria.keys.map((key) => key.slice("content.".length)),
    rooms,
    filter: batch?.sender === undefined ? filter : { ...filter, senders: [batch.sender] },
    ignored,
    byRank: criteria.order_by === "rank",
    limit: Math.min(filter.limit ?? 10, MAX_RESULTS),
    from: batch?.from,
  });

  const readers = new Map<number, RoomReader>();
  for (const room of (
    await findRooms(
      tenant,
      hits.map(({ event }) => event.roomId),
    )
  ).values()) {
    const view = rooms.get(room.nid)?.view;
    if (view !== undefined) readers.set(room.nid, new RoomReader(call, room, view, ignored));
  }
  const next = from && { ...batch, from };
  const groupKeys = criteria.groupings?.group_by?.flatMap(({ key }) => key ?? []);
  return {
    count,
    highlights,
    results: await presentHits(call, readers, hits, criteria.event_context),
    state: criteria.include_state ? await statesOf(readers.values()) : undefined,
    groups:
      groupKeys &&
      Object.fromEntries([...new Set(groupKeys)].map((key) => [key, groupHits(hits, key, next)])),
    next_batch: next && jsonToken(next),
  };
}

async function statesOf(readers: Iterable<RoomReader>): Promise<JsonObject> {
  const states: JsonObject = {};
  for (const reader of readers)
    states[reader.room.roomId] = await reader.present(await reader.stateAt(reader.readsUpTo));
  return states;
}
