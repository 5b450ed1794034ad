// https://spec.matrix.org/v1.19/server-server-api/#end-to-end-encryption
import { askServer, type DeviceList, type Federation, knownLists, storeLists, v1 } from "@insula/federation";
import {
  type JsonObject,
  jsonMap,
  JsonObjectSchema,
  objectAt,
  type ServerName,
  UserId,
} from "@insula/protocol";
import { z } from "zod";

const TIMEOUT_MS = 25_000;

const KeyQuery = z.object({ device_keys: jsonMap(UserId, z.array(z.string())) });

const UserDevices = z.object({
  stream_id: z.int().optional().catch(undefined),
  devices: z.array(
    z.object({
      device_id: z.string(),
      keys: JsonObjectSchema.nullish(),
      device_display_name: z.string().nullish(),
    }),
  ),
  master_key: JsonObjectSchema.nullish(),
  self_signing_key: JsonObjectSchema.nullish(),
});

/** Answers as the server would, from our copies where we have them. It may give more devices than were asked for. */
export async function queryKeys(
  federation: Federation,
  server: ServerName,
  body: JsonObject,
): Promise<JsonObject> {
  const { tenant } = federation;
  const { device_keys: query } = KeyQuery.parse(body);
  const { position } = tenant.feed;
  const known = await knownLists(tenant, [...query.keys()]);
  const lists = new Map([...known].flatMap(([userId, copy]) => (copy ? [[userId, copy.list] as const] : [])));
  const missing = [...query.keys()].filter((userId) => !lists.has(userId));

  const [only] = missing;
  if (only !== undefined && missing.length === 1 && known.has(only)) {
    const { list, streamId } = await fetchDevices(federation, server, only);
    await storeLists(tenant, new Map([[only, list]]), { position, streamId });
    lists.set(only, list);
  } else if (only !== undefined) {
    // One request serves for many users, but gives no `stream_id`: the first update to each will be a gap.
    const wanted = new Map(missing.map((userId) => [userId, known.has(userId) ? [] : query.get(userId)]));
    const fetched = await fetchKeys(federation, server, wanted);
    await storeLists(tenant, new Map([...fetched].filter(([userId]) => known.has(userId))), { position });
    for (const [userId, list] of fetched) lists.set(userId, list);
  }

  const byUser = (part: keyof DeviceList): JsonObject =>
    Object.fromEntries(Array.from(lists, ([userId, list]) => [userId, list[part]]));
  return {
    device_keys: byUser("devices"),
    master_keys: byUser("master"),
    self_signing_keys: byUser("selfSigning"),
  };
}

export function claimKeys(federation: Federation, server: ServerName, body: JsonObject): Promise<JsonObject> {
  const request = { method: "POST", path: v1`/user/keys/claim`, body, timeoutMs: TIMEOUT_MS } as const;
  return askServer(federation, server, request, JsonObjectSchema);
}

async function fetchDevices(
  federation: Federation,
  server: ServerName,
  userId: UserId,
): Promise<{ list: DeviceList; streamId: number | undefined }> {
  const request = { path: v1`/user/devices/${userId}`, timeoutMs: TIMEOUT_MS };
  const reply = await askServer(federation, server, request, UserDevices);
  const devices = reply.devices.map(({ device_id: deviceId, keys, device_display_name: name }) => {
    const unsigned = {
      ...objectAt(keys ?? undefined, "unsigned"),
      ...(name == null ? {} : { device_display_name: name }),
    };
    return [deviceId, keys ? { ...keys, unsigned } : undefined] as const;
  });
  const list = {
    devices: Object.fromEntries(devices),
    master: reply.master_key ?? undefined,
    selfSigning: reply.self_signing_key ?? undefined,
  };
  return { list, streamId: reply.stream_id };
}

/** Leaves out the users whom the server passes over, and any others that it speaks of. */
async function fetchKeys(
  federation: Federation,
  server: ServerName,
  wanted: ReadonlyMap<UserId, string[] | undefined>,
): Promise<Map<UserId, DeviceList>> {
  const body = { device_keys: Object.fromEntries(wanted) };
  const request = { method: "POST", path: v1`/user/keys/query`, body, timeoutMs: TIMEOUT_MS } as const;
  const reply = await askServer(federation, server, request, JsonObjectSchema);
  const lists = new Map<UserId, DeviceList>();
  for (const userId of wanted.keys()) {
    const [devices, master, selfSigning] = ["device_keys", "master_keys", "self_signing_keys"].map((field) =>
      objectAt(objectAt(reply, field), userId),
    );
    if (devices !== undefined || master !== undefined)
      lists.set(userId, { devices: devices ?? {}, master, selfSigning });
  }
  return lists;
}
