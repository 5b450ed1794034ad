// https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3keyssignaturesupload

import {
  invalidParam,
  type JsonObject,
  MatrixError,
  notFound,
  objectAt,
  stringAt,
  type UserId,
  verifyJson,
} from "@insula/protocol";
import { mergeWrites, sql, type Write } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { deviceListChanged, userSigned } from "../devices/list-changes.ts";
import { invalidSignature, type PublicKey, publicKeyOf } from "./cross-signing.ts";
import type { PublishedKeys } from "./published.ts";
import { digestOf } from "./stored-key.ts";

/** One of the uploader's keys that may sign a given key. */
interface Signer extends PublicKey {
  readonly role: string;
  readonly deviceId?: string;
}

/**
 * Stores the signatures that verify, and gives an error for each key whose signatures do not.
 * `known` holds the keys of the signer and of everyone signed, as the signer sees them.
 */
export async function uploadSignatures(
  tenant: Tenant,
  signer: UserId,
  upload: ReadonlyMap<UserId, ReadonlyMap<string, JsonObject>>,
  known: ReadonlyMap<UserId, PublishedKeys>,
): Promise<JsonObject> {
  const writes: Write[] = [];
  const failures: JsonObject = {};
  for (const [owner, keys] of upload) {
    const refused: [name: string, error: JsonObject][] = [];
    for (const [name, signed] of keys) {
      try {
        writes.push(checkSignatures({ signer, owner, name, signed }, known));
      } catch (error) {
        if (!(error instanceof MatrixError)) throw error;
        refused.push([name, { errcode: error.errcode, error: error.message }]);
      }
    }
    if (refused.length > 0) failures[owner] = Object.fromEntries(refused);
  }
  const write = mergeWrites(writes);
  if (write.statements.length > 0) await tenant.commit(write);
  return failures;
}

interface SignedKey {
  readonly signer: UserId;
  readonly owner: UserId;
  /** A device id, or the public part of a master key. */
  readonly name: string;
  readonly signed: JsonObject;
}

function checkSignatures(
  { signer, owner, name, signed }: SignedKey,
  known: ReadonlyMap<UserId, PublishedKeys>,
): Write {
  const master = known.get(owner)?.crossSigning.get("master");
  const isMaster = publicKeyOf(master)?.publicKey === name;
  const stored = isMaster ? master : owner === signer ? known.get(owner)?.devices.get(name) : undefined;
  if (stored === undefined) throw notFound("That is not a master key, nor one of your own devices");
  const digest = digestOf(stored);
  if (digestOf(signed) !== digest)
    throw invalidParam("The key is not the same as the one that was published");

  const own = known.get(signer);
  const allowed =
    owner !== signer
      ? crossSigner(own, "user_signing")
      : isMaster
        ? devicesOf(own)
        : crossSigner(own, "self_signing", name);
  const offered = allowed.filter(({ keyId }) => signatureOn(signed, signer, keyId) !== undefined);
  if (offered.length === 0)
    throw invalidSignature("The key has no signature by a key of yours that may sign it");
  const fresh = offered.filter(
    ({ keyId }) => signatureOn(signed, signer, keyId) !== signatureOn(stored, signer, keyId),
  );
  if (fresh.length === 0) return mergeWrites([]);

  const statements = fresh.map(({ keyId, publicKey, role, deviceId }) => {
    if (!verifyJson(signed, signer, keyId, publicKey))
      throw invalidSignature(`The signature by ${keyId} is wrong`);
    return sql`
      INSERT INTO key_signatures (tenant_id, user_id, signer, digest, role, key_id, signature, device_id)
      SELECT $tenant, ${owner}, ${signer}, ${digest}, ${role}, ${keyId}, ${signatureOn(signed, signer, keyId)}, ${deviceId}
      WHERE ${deviceId}::text IS NULL
        OR EXISTS (SELECT FROM devices WHERE tenant_id = $tenant AND user_id = ${signer} AND device_id = ${deviceId})
      ON CONFLICT (tenant_id, signer, user_id, digest, role) DO UPDATE
      SET key_id = excluded.key_id, signature = excluded.signature`;
  });
  const news =
    owner === signer ? deviceListChanged(owner, [isMaster ? undefined : name]) : userSigned(signer, owner);
  return mergeWrites([{ changes: [], statements }, news]);
}

function crossSigner(
  own: PublishedKeys | undefined,
  role: "self_signing" | "user_signing",
  deviceId?: string,
): Signer[] {
  const key = publicKeyOf(own?.crossSigning.get(role));
  return key === undefined ? [] : [{ ...key, role, deviceId }];
}

function devicesOf(own: PublishedKeys | undefined): Signer[] {
  return [...(own?.devices ?? [])].flatMap(([deviceId, keys]) => {
    const keyId = `ed25519:${deviceId}`;
    const publicKey = stringAt(objectAt(keys, "keys"), keyId);
    return publicKey === undefined ? [] : { keyId, publicKey, role: keyId, deviceId };
  });
}

function signatureOn(key: JsonObject, signer: UserId, keyId: string): string | undefined {
  return stringAt(objectAt(objectAt(key, "signatures"), signer), keyId);
}
