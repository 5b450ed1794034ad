// https://spec.matrix.org/v1.19/server-server-api/#device-management
import { DeviceId, deviceListChanged } from "@insula/accounts/devices";
import {
  byteLength,
  type JsonObject,
  JsonObjectSchema,
  type ServerName,
  stringifyJson,
  UserId,
} from "@insula/protocol";
import { mayHaveUnseenMembers } from "@insula/rooms/partial-state";
import { positionOf, sql } from "@insula/store";
import { z } from "zod";
import type { Federation } from "../context.ts";
import { requireUserOf } from "../inbound/speaks-for.ts";
import { IS_LATEST, knownLists } from "./remote.ts";

const MAX_LIST_BYTES = 512 * 1024;

const Subject = z.object({ user_id: UserId });

const Update = z.object({
  device_id: DeviceId,
  stream_id: z.int(),
  prev_id: z.array(z.int()).min(1),
  deleted: z.boolean().nullish(),
  device_display_name: z.string().nullish(),
  keys: JsonObjectSchema.nullish(),
});

/** What a server sends of a newcomer who has no keys. Clients hear of the join, and there is nothing to fetch. */
const Introduction = z.object({
  prev_id: z.tuple([]),
  deleted: z.literal(false).nullish(),
  keys: z.null().optional(),
});

/**
 * An update that follows on from our copy is applied to it. Any other, even a malformed one, outdates the copy, and
 * the whole list is fetched when a client next asks for it.
 */
export async function receiveDeviceListUpdate(
  { tenant }: Federation,
  origin: ServerName,
  content: JsonObject,
): Promise<void> {
  const userId = requireUserOf(origin, Subject.parse(content).user_id);
  const known = await knownLists(tenant, [userId]);
  if (!known.has(userId) && !(await mayHaveUnseenMembers(tenant, origin))) return;
  const [copy, update] = [known.get(userId), Update.safeParse(content).data];
  if (!copy && Introduction.safeParse(content).success) return;
  const news = deviceListChanged(userId, [update?.device_id]);
  const [change] = news.changes;
  if (!copy || !update || !change || update.prev_id.some((id) => id !== copy.streamId)) {
    await tenant.commit(news);
    return;
  }

  const { device_id: deviceId, keys, deleted, device_display_name: name } = update;
  const device =
    keys && deleted !== true ? { ...keys, unsigned: { device_display_name: name ?? undefined } } : undefined;
  const json = stringifyJson({ ...copy.list, devices: { ...copy.list.devices, [deviceId]: device } });
  const apply = sql`
    UPDATE remote_device_lists copy SET json = ${json}, stream_id = ${update.stream_id}, position = ${positionOf(change)}
    WHERE tenant_id = $tenant AND user_id = ${userId} AND position = ${copy.position} AND ${IS_LATEST}`;
  const fits = byteLength(json) <= MAX_LIST_BYTES;
  await tenant.commit({ changes: news.changes, statements: [...(fits ? [apply] : []), ...news.statements] });
}

/** It has no place in the sequence of updates, so it could be older than our copy. The keys are fetched instead. */
export async function receiveSigningKeyUpdate(
  { tenant }: Federation,
  origin: ServerName,
  content: JsonObject,
): Promise<void> {
  const userId = requireUserOf(origin, Subject.parse(content).user_id);
  if ((await knownLists(tenant, [userId])).has(userId) || (await mayHaveUnseenMembers(tenant, origin)))
    await tenant.commit(deviceListChanged(userId, [undefined]));
}
