import {
  boundedString,
  type JsonObject,
  jsonMap,
  JsonObjectSchema,
  objectAt,
  type ServerName,
  verifyJson,
} from "@insula/protocol";
import { z } from "zod";
import type { Federation } from "../context.ts";
import { askServer } from "../requests/ask.ts";
import { unlessPeerFails } from "../requests/errors.ts";
import { storeDocument } from "./documents.ts";

export interface ServerKey {
  readonly keyId: string;
  readonly publicKey: string;
  readonly validUntil: number;
  /** An old key still proves events, but no longer requests. */
  readonly retired: boolean;
}

export interface WantedKeys {
  readonly keyIds: readonly string[];
  /** The server is asked again if a key is not known to be valid at this time. */
  readonly validAt: number;
}

/** So that a stolen key does not serve for ever: https://spec.matrix.org/v1.19/rooms/v5/#signing-key-validity-period */
export const MAX_VALIDITY_MS = 7 * 24 * 60 * 60_000;
const MAX_KEYS = 64;

const KeyId = boundedString(255);
const PublicKey = z.string().max(64);
/** Some servers mean "for ever" by a number too large to be exact. */
const Time = z.coerce.number();

const KeyDocument = z.object({
  server_name: z.string(),
  valid_until_ts: Time,
  verify_keys: jsonMap(KeyId, z.object({ key: PublicKey })),
  old_verify_keys: jsonMap(KeyId, z.object({ key: PublicKey, expired_ts: Time })).nullish(),
});

const NotaryReply = z.object({ server_keys: z.array(JsonObjectSchema) });

/** Asks the server itself. Gives none if it cannot be reached. */
export async function fetchKeys(federation: Federation, serverName: ServerName): Promise<ServerKey[]> {
  const request = { path: "/_matrix/key/v2/server", maxBytes: 64 * 1024 };
  const document = await unlessPeerFails(askServer(federation, serverName, request, JsonObjectSchema));
  if (document === undefined) return [];
  const keys = keysIn(document, serverName, federation.tenant.clock.now());
  const current = keys.filter(({ retired }) => !retired).map(({ keyId }) => keyId);
  if (current.length > 0) await storeDocument(federation.tenant, serverName, current, document);
  return keys;
}

/** A document counts only if both the server and the notary have signed it. The longest-lived keys come last. */
export async function fetchKeysThrough(
  federation: Federation,
  notary: {
    readonly name: ServerName;
    readonly keysNamed: (keyIds: string[]) => Promise<Iterable<ServerKey>>;
  },
  serverName: ServerName,
  { keyIds, validAt }: WantedKeys,
): Promise<ServerKey[]> {
  const criteria = Object.fromEntries(
    keyIds.slice(0, MAX_KEYS).map((keyId) => [keyId, { minimum_valid_until_ts: validAt }]),
  );
  const body = { server_keys: { [serverName]: criteria } };
  const request = { method: "POST", path: "/_matrix/key/v2/query", body } as const;
  const reply = await unlessPeerFails(askServer(federation, notary.name, request, NotaryReply));
  const documents = reply?.server_keys.slice(0, MAX_KEYS) ?? [];
  if (documents.length === 0) return [];

  const now = federation.tenant.clock.now();
  const signedWith = documents.flatMap((document) =>
    Object.keys(objectAt(objectAt(document, "signatures"), notary.name) ?? {}),
  );
  const trusted = [...(await notary.keysNamed(signedWith))].filter(
    ({ retired, validUntil }) => !retired && validUntil >= now,
  );
  return documents
    .filter((document) =>
      trusted.some(({ keyId, publicKey }) => verifyJson(document, notary.name, keyId, publicKey)),
    )
    .flatMap((document) => keysIn(document, serverName, now))
    .toSorted((a, b) => a.validUntil - b.validUntil);
}

/** A document speaks only for the server that it names, and only with the keys that have signed it. */
function keysIn(document: JsonObject, serverName: ServerName, now: number): ServerKey[] {
  const { data } = KeyDocument.safeParse(document);
  if (data?.server_name !== serverName) return [];
  const capped = (time: number): number => Math.max(0, Math.floor(Math.min(time, now + MAX_VALIDITY_MS)));
  const current = [...data.verify_keys]
    .slice(0, MAX_KEYS)
    .filter(([keyId, { key }]) => verifyJson(document, serverName, keyId, key))
    .map(([keyId, { key }]) => ({
      keyId,
      publicKey: key,
      validUntil: capped(data.valid_until_ts),
      retired: false,
    }));
  if (current.length === 0) return [];
  const old = [...(data.old_verify_keys ?? [])]
    .filter(([keyId]) => !data.verify_keys.has(keyId))
    .slice(0, MAX_KEYS)
    .map(([keyId, { key, expired_ts }]) => ({
      keyId,
      publicKey: key,
      validUntil: capped(expired_ts),
      retired: true,
    }));
  return [...current, ...old];
}
