// Keys of other servers' users, which federation-sender fetches. JSON travels as text, so that signatures survive.

import { call, type Call } from "@insula/bus";
import {
  type JsonObject,
  JsonObjectSchema,
  MatrixError,
  objectAt,
  parseJson,
  ServerName,
  serverNameOf,
  stringifyJson,
  type UserId,
} from "@insula/protocol";
import { UnavailableError, withDeadline } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { CrossSigningKey } from "./cross-signing.ts";
import type { KeyClaims } from "./one-time-keys.ts";
import { type KeyQuery, type PublishedKeys, signaturesOn } from "./published.ts";
import { digestOf } from "./stored-key.ts";
import { DeviceKeys } from "./upload.ts";

export const MAX_KEY_WAIT_MS = 30_000;
/** Few enough that a reply fits on the bus. */
const USERS_PER_CALL = 25;

/** `body` and the reply are those of the federation endpoint. */
const exchange = {
  request: z.object({ server: ServerName, body: z.string() }),
  reply: z.string(),
  timeoutMs: MAX_KEY_WAIT_MS,
};
export const keyQueryCall = call({ name: "query-remote-keys", ...exchange });
export const keyClaimCall = call({ name: "claim-remote-keys", ...exchange });

interface Answers<T> {
  readonly users: Map<UserId, T>;
  /** By the name of each server that gave no answer in time. */
  readonly failures: JsonObject;
}

export async function queryRemoteKeys(
  tenant: Tenant,
  query: KeyQuery,
  viewer: UserId,
  timeoutMs: number,
): Promise<Answers<PublishedKeys>> {
  const { users: replies, failures } = await askServers(
    tenant,
    keyQueryCall,
    "device_keys",
    query,
    timeoutMs,
  );
  if (replies.size === 0) return { users: new Map(), failures };
  const sign = await signaturesOn(tenant, [...replies.keys()], viewer);
  const users = new Map<UserId, PublishedKeys>();
  for (const [userId, reply] of replies) {
    const keys: PublishedKeys = { devices: new Map(), crossSigning: new Map() };
    const devices = objectAt(objectAt(reply, "device_keys"), userId);
    for (const deviceId of Object.keys(devices ?? {})) {
      const device = objectAt(devices, deviceId);
      if (device?.user_id === userId && device.device_id === deviceId && isWellFormed(device, DeviceKeys))
        keys.devices.set(deviceId, device);
    }
    for (const usage of ["master", "self_signing"] as const) {
      const key = objectAt(objectAt(reply, `${usage}_keys`), userId);
      if (key?.user_id === userId && isWellFormed(key, CrossSigningKey))
        keys.crossSigning.set(usage, usage === "master" ? sign(userId, key) : key);
    }
    users.set(userId, keys);
  }
  return { users, failures };
}

/** As a local key must be. One that is not would fail the whole query, here or in the client, for everyone it names. */
function isWellFormed(key: JsonObject, shape: z.ZodType): boolean {
  try {
    digestOf(key);
  } catch (error) {
    if (error instanceof MatrixError) return false;
    throw error;
  }
  return shape.safeParse(key).success;
}

export async function claimRemoteKeys(
  tenant: Tenant,
  claims: KeyClaims,
  timeoutMs: number,
): Promise<Answers<JsonObject | undefined>> {
  const wanted = new Map(Array.from(claims, ([userId, devices]) => [userId, Object.fromEntries(devices)]));
  const { users, failures } = await askServers(tenant, keyClaimCall, "one_time_keys", wanted, timeoutMs);
  const keys = Array.from(
    users,
    ([userId, reply]) => [userId, objectAt(objectAt(reply, "one_time_keys"), userId)] as const,
  );
  return { users: new Map(keys), failures };
}

/** Gives each user the reply of their own server, so that no server speaks for another's users. */
async function askServers(
  tenant: Tenant,
  question: Call<{ server: ServerName; body: string }, string>,
  field: string,
  wanted: ReadonlyMap<UserId, unknown>,
  timeoutMs: number,
): Promise<Answers<JsonObject>> {
  const byServer = new Map<ServerName, UserId[]>();
  for (const userId of wanted.keys()) {
    const userIds = byServer.get(serverNameOf(userId)) ?? [];
    userIds.push(userId);
    byServer.set(serverNameOf(userId), userIds);
  }

  const users = new Map<UserId, JsonObject>();
  const failures = new Map<string, JsonObject>();
  async function ask(server: ServerName, userIds: UserId[]): Promise<void> {
    const body = stringifyJson({
      [field]: Object.fromEntries(userIds.map((userId) => [userId, wanted.get(userId)])),
    });
    try {
      const late = (): Error => new UnavailableError("The server did not answer in time");
      const text = await withDeadline(tenant.bus.request(question, { server, body }), timeoutMs, late);
      const reply = JsonObjectSchema.catch({}).parse(parseJson(text));
      for (const userId of userIds) users.set(userId, reply);
    } catch (error) {
      if (!(error instanceof MatrixError || error instanceof UnavailableError)) throw error;
      failures.set(server, {
        status: error instanceof MatrixError ? error.status : 503,
        message: error.message,
      });
    }
  }
  await Promise.all(
    [...byServer].flatMap(([server, userIds]) =>
      Array.from({ length: Math.ceil(userIds.length / USERS_PER_CALL) }, (_, index) =>
        ask(server, userIds.slice(index * USERS_PER_CALL, (index + 1) * USERS_PER_CALL)),
      ),
    ),
  );
  return { users, failures: Object.fromEntries(failures) };
}
