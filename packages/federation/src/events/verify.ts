// Checks 1 to 3 of https://spec.matrix.org/v1.19/server-server-api/#checks-performed-on-receipt-of-a-pdu
import { setImmediate as yieldToOthers } from "node:timers/promises";
import {
  type EncodedEvent,
  type FormatOptions,
  type Json,
  parseRemoteEvent,
  requiredSigners,
  type RoomId,
  type RoomVersion,
  type ServerName,
  type UnverifiedEvent,
  verifyEvent,
} from "@insula/protocol";
import { Semaphore } from "@insula/runtime";
import { z } from "zod";
import type { Federation } from "../context.ts";
import type { ServerKey } from "../keys/fetch.ts";
import { KEY_FETCHES_AT_ONCE, type MissingKey, type MissingKeys } from "../keys/missing.ts";
import { isLacking, keysOf } from "../keys/ring.ts";
import { unlessRefused } from "./refusals.ts";

export interface RoomOfVersion {
  readonly roomId: RoomId;
  readonly version: RoomVersion;
}

/** It is `redacted` if what came did not match its content hash. */
export type Verified = EncodedEvent & { readonly redacted: boolean };

/** Events as a peer sent them, to be given to `verifyEvents`. */
export const RawEvents = z.custom<Json[]>(Array.isArray, "Expected a list of events");

const EVENTS_PER_TURN = 32;

type KnownKeys = (serverName: ServerName, keyId: string) => ServerKey | undefined;

interface VerifyOptions extends FormatOptions {
  /** Is told of the keys for want of which events are dropped. */
  readonly missingKeys?: MissingKeys;
}

/** The events that are well formed, belong to the room and are properly signed, each once. The rest are dropped. */
export async function verifyEvents(
  federation: Federation,
  { roomId, version }: RoomOfVersion,
  raw: readonly Json[],
  options?: VerifyOptions,
): Promise<Verified[]> {
  const parsed = await mapDropping(raw, (json) => parseRemoteEvent(json, version, options));
  const events = parsed.filter((event) => event.roomId === roomId);
  const keyFor = await keysForEvents(federation, events, version);
  const verified = new Map<string, Verified>();
  await mapDropping(events, (event) => {
    if (verified.get(event.eventId)?.redacted === false) return;
    if (options?.missingKeys)
      for (const key of keysLackedBy(event, version, keyFor)) options.missingKeys.note(key);
    verified.set(event.eventId, verifyEvent(event, version, keyFor));
  });
  return [...verified.values()];
}

/** Throws a `MatrixError` that says what is wrong with the event's signatures. */
export async function verifyOne(
  federation: Federation,
  event: UnverifiedEvent,
  version: RoomVersion,
): Promise<EncodedEvent> {
  return verifyEvent(event, version, await keysForEvents(federation, [event], version));
}

function keysLackedBy(event: UnverifiedEvent, version: RoomVersion, keyFor: KnownKeys): MissingKey[] {
  const validAt = version.enforceKeyValidity ? event.claimed.origin_server_ts : 0;
  return requiredSigners(event, version)
    .filter(({ serverName, keyIds }) =>
      keyIds.every((keyId) => isLacking(keyFor(serverName, keyId), validAt)),
    )
    .flatMap(({ serverName, keyIds }) => keyIds.map((keyId) => ({ serverName, keyId, validAt })));
}

async function keysForEvents(
  federation: Federation,
  events: readonly UnverifiedEvent[],
  version: RoomVersion,
): Promise<KnownKeys> {
  const wanted = new Map<ServerName, { keyIds: Set<string>; validAt: number }>();
  for (const event of events) {
    for (const { serverName, keyIds } of requiredSigners(event, version)) {
      const entry = wanted.get(serverName) ?? { keyIds: new Set(), validAt: 0 };
      for (const keyId of keyIds) entry.keyIds.add(keyId);
      if (version.enforceKeyValidity) entry.validAt = Math.max(entry.validAt, event.claimed.origin_server_ts);
      wanted.set(serverName, entry);
    }
  }
  const turns = new Semaphore(KEY_FETCHES_AT_ONCE, Infinity);
  const found = await Promise.all(
    Array.from(wanted, async ([serverName, { keyIds, validAt }]) => {
      const keys = await turns.run(() => keysOf(federation, serverName, { keyIds: [...keyIds], validAt }));
      return [serverName, keys] as const;
    }),
  );
  const byServer = new Map(found);
  return (serverName, keyId) => byServer.get(serverName)?.get(keyId);
}

/** Leaves out the items that `check` refuses, and lets other work run between turns. */
async function mapDropping<In, Out>(items: readonly In[], check: (item: In) => Out): Promise<Out[]> {
  const results: Out[] = [];
  for (const [index, item] of items.entries()) {
    if (index % EVENTS_PER_TURN === EVENTS_PER_TURN - 1) await yieldToOthers();
    const result = unlessRefused(() => check(item));
    if (result !== undefined) results.push(result);
  }
  return results;
}
