import { type JsonObject, objectAt, stringAt } from "@insula/protocol";
import { jsonToken, type RoomView, type StoredEvent } from "@insula/rooms";
import { toBundledEvents } from "@insula/rooms/relations";
import type { Hit } from "@insula/rooms/search";
import { surroundingsOf } from "../reading/context.ts";
import { profileIn } from "../reading/members.ts";
import type { Call, RoomReader } from "../reading/reader.ts";
import type { Batch, Criteria, GroupKey } from "./request.ts";

interface Context {
  readonly before: readonly StoredEvent[];
  readonly after: readonly StoredEvent[];
  readonly more: JsonObject;
}

/** `readers` are those of the hits' rooms, by nid. */
export async function presentHits(
  { tenant, requester }: Call,
  readers: ReadonlyMap<number, RoomReader>,
  hits: readonly Hit[],
  wanted: Criteria["event_context"],
): Promise<JsonObject[]> {
  const contexts = new Map<StoredEvent, Context>();
  for (const { event } of hits) {
    const reader = readers.get(event.roomNid);
    if (wanted !== undefined && reader !== undefined)
      contexts.set(event, await contextOf(reader, event, wanted));
  }

  const around = [...contexts.values()].flatMap(({ before, after }) => [...before, ...after]);
  const events = [...new Set([...hits.map(({ event }) => event), ...around])];
  const viewOf = ({ roomNid }: StoredEvent): RoomView | undefined => readers.get(roomNid)?.view;
  const formatted = await toBundledEvents(tenant, events, { viewer: requester, viewOf });
  const byEvent = new Map(events.map((event, index) => [event, formatted[index]]));
  const present = (event: StoredEvent): JsonObject => byEvent.get(event) ?? {};

  return hits.map(({ event, rank }) => {
    const context = contexts.get(event);
    return {
      rank,
      result: present(event),
      context: context && {
        ...context.more,
        events_before: context.before.map(present),
        events_after: context.after.map(present),
      },
    };
  });
}

async function contextOf(
  reader: RoomReader,
  event: StoredEvent,
  wanted: NonNullable<Criteria["event_context"]>,
): Promise<Context> {
  const limits = { before: wanted.before_limit, after: wanted.after_limit };
  const { before, after, tokens } = await surroundingsOf(reader, event, limits);
  if (!wanted.include_profile) return { before, after, more: tokens };
  const members = await reader.present(await reader.sendersOf([event, ...before, ...after]));
  const profiles = members.map((member): [string, JsonObject] => [
    stringAt(member, "state_key") ?? "",
    profileIn(objectAt(member, "content")),
  ]);
  return { before, after, more: { ...tokens, profile_info: Object.fromEntries(profiles) } };
}

/** Groups are ordered by their first hits. Each goes on from where the whole page ended. */
export function groupHits(hits: readonly Hit[], key: GroupKey, next: Batch | undefined): JsonObject {
  const groups = new Map<string, { order: number; results: string[]; next_batch?: string }>();
  for (const { event } of hits) {
    const value = key === "room_id" ? event.roomId : event.pdu.sender;
    const group = groups.get(value) ?? {
      order: groups.size,
      results: [],
      next_batch: next && jsonToken({ ...next, [key]: value }),
    };
    group.results.push(event.eventId);
    groups.set(value, group);
  }
  return Object.fromEntries(groups);
}
