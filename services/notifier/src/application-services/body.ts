// https://spec.matrix.org/v1.19/application-service-api/#put_matrixappv1transactionstxnid
import { standInDevice } from "@insula/accounts/devices";
import { keyCountsOf } from "@insula/accounts/keys";
import {
  byteLength,
  isRoomId,
  isUserId,
  type Json,
  type JsonObject,
  JsonObjectSchema,
  membershipOf,
  parseJson,
  stringifyJson,
  UserId,
} from "@insula/protocol";
import { listEvents, NOW, sharedFields, strippedStates, unsignedFor, withLinks } from "@insula/rooms";
import { presenceOf } from "@insula/rooms/presence";
import { followTyping } from "@insula/rooms/typing";
import { groupBy } from "@insula/runtime";
import type { ApplicationService, Tenant } from "@insula/tenants";
import { z } from "zod";
import type { Entry } from "./queue.ts";

const Device = z.tuple([UserId, z.string()]);

/** A bridge refuses a body that is too large for it, and would be sent that one for ever. */
const MAX_BYTES = 512 * 1024;

/** Takes the first entry, and as many of the next as fit. */
export async function fillTransaction(
  tenant: Tenant,
  service: ApplicationService,
  queued: readonly Entry[],
): Promise<{ entries: Entry[]; body: string }> {
  const nids = queued.flatMap(({ kind, key }) => (kind === "event" ? Number(key) : []));
  const byNid = await eventsFor(tenant, service, nids);
  const entries: Entry[] = [];
  const events: JsonObject[] = [];
  let bytes = 0;
  for (const entry of queued) {
    const event = entry.kind === "event" ? byNid.get(Number(entry.key)) : undefined;
    // It is measured as it is sent, since `unsigned` can be a thousand times the rest.
    bytes += byteLength(event === undefined ? entry.json : stringifyJson(event));
    if (bytes > MAX_BYTES && entries.length > 0) break;
    entries.push(entry);
    if (event !== undefined) events.push(event);
  }
  return { entries, body: await transactionBody(tenant, events, entries) };
}

async function transactionBody(
  tenant: Tenant,
  events: readonly JsonObject[],
  entries: readonly Entry[],
): Promise<string> {
  const byKind = groupBy(entries, ({ kind }) => kind);
  const keysOf = (kind: Entry["kind"]): string[] => (byKind.get(kind) ?? []).map(({ key }) => key);
  const receipts = (byKind.get("receipt") ?? []).map(({ json }) => parseJson(json));
  const listed = (how: string): string[] =>
    (byKind.get("device-list") ?? []).flatMap(({ key, json }) => (json === how ? [key] : []));
  const [typing, presence, counts] = await Promise.all([
    typingIn(tenant, keysOf("typing")),
    presenceOf(tenant, keysOf("presence").filter(isUserId), NOW),
    countsOf(tenant, keysOf("key-count")),
  ]);
  const ephemeral = unlessEmpty([...typing, ...receipts, ...presence]);
  return stringifyJson({
    events,
    ephemeral,
    "de.sorunome.msc2409.ephemeral": ephemeral,
    "de.sorunome.msc2409.to_device": unlessEmpty((byKind.get("to-device") ?? []).map(toDeviceMessage)),
    "org.matrix.msc3202.device_lists": byKind.has("device-list")
      ? { changed: listed("changed"), left: listed("left") }
      : undefined,
    ...counts,
  });
}

function toDeviceMessage({ key, json }: Entry): JsonObject {
  return { ...JsonObjectSchema.parse(parseJson(json)), to_device_id: key.slice(key.indexOf(" ") + 1) };
}

function unlessEmpty(list: Json[]): Json[] | undefined {
  return list.length === 0 ? undefined : list;
}

async function eventsFor(
  tenant: Tenant,
  service: ApplicationService,
  nids: readonly number[],
): Promise<Map<number, JsonObject>> {
  const events = await listEvents(tenant, nids);
  const invites = events.filter(
    (event) => event.pdu.type === "m.room.member" && membershipOf(event) === "invite",
  );
  const [linked, previews] = await Promise.all([withLinks(tenant, events), strippedStates(tenant, invites)]);
  const now = tenant.clock.now();
  const formatted = linked.map((each): [number, JsonObject] => {
    const { event, replaced } = each;
    // The service is told the transaction id of whatever it sent itself, as any of its users.
    const userId = service.covers(event.pdu.sender) ? event.pdu.sender : service.sender;
    const viewer = { userId, deviceId: standInDevice(service), isGuest: false };
    const unsigned = {
      ...unsignedFor(each, { viewer, viewOf: () => undefined }, now),
      prev_content: replaced?.pdu.content,
      prev_sender: replaced?.pdu.sender,
      invite_room_state: previews.get(event.nid),
    };
    return [event.nid, { ...sharedFields(event, "client"), unsigned }];
  });
  return new Map(formatted);
}

async function typingIn(tenant: Tenant, roomIds: readonly string[]): Promise<JsonObject[]> {
  if (roomIds.length === 0) return [];
  const typists = await followTyping(tenant);
  return roomIds.filter(isRoomId).map((roomId) => ({
    type: "m.typing",
    room_id: roomId,
    content: { user_ids: typists.typingIn(roomId) },
  }));
}

async function countsOf(tenant: Tenant, keys: readonly string[]): Promise<JsonObject> {
  if (keys.length === 0) return {};
  const devices = keys
    .map((key) => Device.parse(JSON.parse(key)))
    .map(([userId, deviceId]) => ({ userId, deviceId }));
  const counted = await keyCountsOf(tenant, devices);
  const byUser = groupBy(counted, ({ userId }) => userId);
  const table = (cell: (counts: (typeof counted)[number]) => Json): JsonObject =>
    Object.fromEntries(
      Array.from(byUser, ([userId, own]) => [
        userId,
        Object.fromEntries(own.map((each) => [each.deviceId, cell(each)])),
      ]),
    );
  const oneTime = table((counts) => counts.oneTime);
  return {
    "org.matrix.msc3202.device_one_time_keys_count": oneTime,
    // The proposal's earlier name, which some libraries still read.
    "org.matrix.msc3202.device_one_time_key_counts": oneTime,
    "org.matrix.msc3202.device_unused_fallback_key_types": table((counts) => [...counts.unusedFallbackTypes]),
  };
}
