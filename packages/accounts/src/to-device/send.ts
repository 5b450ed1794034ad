// https://spec.matrix.org/v1.19/client-server-api/#send-to-device-messaging

import { hash } from "node:crypto";
import {
  checkSignable,
  type JsonObject,
  MAX_EVENT_BYTES,
  serverNameOf,
  stringifyJson,
  tooLarge,
  type UserId,
} from "@insula/protocol";
import { DuplicateError, mergeWrites, positionOf, sql, type Write } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { TO_DEVICE_CHANGE, TO_DEVICE_OUTBOX_CHANGE } from "../changes.ts";
import { ARRIVED_WITH_NEW, overflowOf } from "./overflow.ts";

type ByDevice = ReadonlyMap<string, JsonObject>;

export interface ToDeviceBatch {
  readonly sender: UserId;
  readonly type: string;
  /** By user, then by device id or `*`. */
  readonly messages: ReadonlyMap<UserId, ByDevice>;
  /** With the sender and the type, tells a repeat from a new batch. */
  readonly transaction: readonly string[];
}

/** They are stored while the tenant's other writes wait. */
const MAX_AT_ONCE = 10_000;
const TRANSACTION_REMEMBERED_MS = 24 * 60 * 60_000;

type BatchName = Omit<ToDeviceBatch, "messages">;

function keyOf({ sender, type, transaction }: BatchName): string {
  return hash("sha256", JSON.stringify([sender, type, transaction]), "base64url").slice(0, 22);
}

export async function wasSentToDevices(tenant: Tenant, name: BatchName): Promise<boolean> {
  const select = sql`SELECT 1 FROM to_device_transactions WHERE tenant_id = $tenant AND key = ${keyOf(name)}`;
  return (await tenant.db.first(select)) !== undefined;
}

/** Messages for unknown local users and devices are dropped, as the API has no way to report them. */
export async function sendToDevices(tenant: Tenant, batch: ToDeviceBatch): Promise<void> {
  const { sender, messages } = batch;
  if ([...messages.values()].reduce((sum, { size }) => sum + size, 0) > MAX_AT_ONCE) {
    throw tooLarge(`A request may hold at most ${MAX_AT_ONCE} to-device messages`);
  }
  const key = keyOf(batch);
  const once = sql`
    INSERT INTO to_device_transactions (tenant_id, key, expires_at)
    VALUES ($tenant, ${key}, ${tenant.clock.now() + TRANSACTION_REMEMBERED_MS})`;
  const local = [...messages].filter(([userId]) => tenant.owns(userId));
  const remote = [...messages].filter(([userId]) => !tenant.owns(userId));
  const write = mergeWrites([
    { changes: [], statements: [once] },
    deliver(tenant, batch, local),
    // Another server's messages are never passed on.
    ...(tenant.owns(sender) ? forward(batch, remote, key) : []),
  ]);
  try {
    await tenant.commit(write);
  } catch (error) {
    if (!(error instanceof DuplicateError)) throw error;
  }
}

function encodeMessage({ sender, type }: ToDeviceBatch, content: JsonObject): string {
  const json = stringifyJson({ type, sender, content });
  if (Buffer.byteLength(json) <= MAX_EVENT_BYTES) return json;
  throw tooLarge(`A to-device message may hold at most ${MAX_EVENT_BYTES} bytes`);
}

function deliver(tenant: Tenant, batch: ToDeviceBatch, recipients: [UserId, ByDevice][]): Write {
  const changes = recipients.map(([userId]) => ({ kind: TO_DEVICE_CHANGE, userId }));
  if (changes[0] === undefined) return mergeWrites([]);
  const rows = recipients.flatMap(([userId, devices], nth) =>
    Array.from(devices, ([deviceId, content]) => ({
      nth,
      userId,
      deviceId,
      json: encodeMessage(batch, content),
    })),
  );
  const insert = sql`
    WITH addressed AS (
      -- A device that is named gets that message, and not the one for all.
      SELECT DISTINCT ON (user_id, d.device_id) user_id, d.device_id, json, nth
      FROM unnest(
        ${rows.map(({ userId }) => userId)}::text[],
        ${rows.map(({ deviceId }) => deviceId)}::text[],
        ${rows.map(({ json }) => json)}::text[],
        ${rows.map(({ nth }) => nth)}::integer[]
      ) AS m (user_id, device_id, json, nth), LATERAL (
        SELECT device_id FROM devices WHERE tenant_id = $tenant AND user_id = m.user_id AND device_id = m.device_id
        UNION ALL
        SELECT device_id FROM devices WHERE tenant_id = $tenant AND user_id = m.user_id AND m.device_id = '*'
      ) d
      ORDER BY user_id, d.device_id, m.device_id = '*'
    ), added AS (
      INSERT INTO to_device_inbox (tenant_id, user_id, device_id, position, sender, arrived, json)
      SELECT $tenant, user_id, device_id, ${positionOf(changes[0])} + nth, ${batch.sender}, ${ARRIVED_WITH_NEW}, json
      FROM addressed m
      RETURNING user_id, device_id, arrived, json
    )
    DELETE FROM to_device_inbox WHERE ctid = ANY (ARRAY(${overflowOf(sql`added`, tenant.serverName)}))`;
  return { changes, statements: [insert] };
}

/** Other servers refuse an EDU past the size of an event, so a batch for one may become several. */
function forward(batch: ToDeviceBatch, recipients: [UserId, ByDevice][], key: string): Write[] {
  const open = new Map<string, Edu>();
  const edus: Edu[] = [];
  for (const [userId, devices] of recipients) {
    const destination = serverNameOf(userId);
    for (const [deviceId, content] of devices) {
      const bytes = Buffer.byteLength(encodeMessage(batch, content) + userId + deviceId);
      checkSignable(content);
      let edu = open.get(destination);
      if (edu === undefined || edu.bytes + bytes > MAX_EVENT_BYTES) {
        edus.push((edu = { destination, bytes: 0, messages: new Map() }));
        open.set(destination, edu);
      }
      edu.bytes += bytes;
      edu.messages.set(
        userId,
        (edu.messages.get(userId) ?? new Map<string, JsonObject>()).set(deviceId, content),
      );
    }
  }
  return edus.map(({ destination, messages }, index) => {
    const change = { kind: TO_DEVICE_OUTBOX_CHANGE, key: destination };
    const json = stringifyJson({
      sender: batch.sender,
      type: batch.type,
      message_id: `${key}${index}`,
      messages: Object.fromEntries(
        Array.from(messages, ([userId, devices]) => [userId, Object.fromEntries(devices)]),
      ),
    });
    const insert = sql`
      INSERT INTO to_device_outbox (tenant_id, destination, position, json)
      VALUES ($tenant, ${destination}, ${positionOf(change)}, ${json})`;
    return { changes: [change], statements: [insert] };
  });
}

interface Edu {
  readonly destination: string;
  bytes: number;
  readonly messages: Map<UserId, Map<string, JsonObject>>;
}
