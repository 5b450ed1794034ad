// https://spec.matrix.org/v1.19/client-server-api/#cross-signing

import {
  forbidden,
  invalidParam,
  type JsonObject,
  jsonMap,
  MatrixError,
  missingParam,
  objectAt,
  type UserId,
  verifyJson,
} from "@insula/protocol";
import { ConflictError, guard, mergeWrites, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { deviceListChanged } from "../devices/list-changes.ts";
import type { KeyUsage } from "./published.ts";
import { decodeKey, digestOf, encodeKey, signedObject } from "./stored-key.ts";

export const CrossSigningKey = signedObject(
  z.object({
    user_id: z.string(),
    usage: z.array(z.string()).max(100),
    keys: jsonMap(z.string(), z.string()),
  }),
).nullish();

export const CrossSigningUpload = z.object({
  master_key: CrossSigningKey,
  self_signing_key: CrossSigningKey,
  user_signing_key: CrossSigningKey,
});

const USAGES: readonly KeyUsage[] = ["master", "self_signing", "user_signing"];

export interface PublicKey {
  readonly keyId: string;
  readonly publicKey: string;
}

/** A cross-signing key holds one public key, under that key's own name. */
export function publicKeyOf(key: JsonObject | undefined): PublicKey | undefined {
  const [entry, ...others] = Object.entries(objectAt(key, "keys") ?? {});
  if (entry === undefined || others.length > 0) return undefined;
  const [keyId, publicKey] = entry;
  return typeof publicKey === "string" && keyId === `ed25519:${publicKey}` ? { keyId, publicKey } : undefined;
}

export function invalidSignature(message: string): MatrixError {
  return new MatrixError(400, "M_INVALID_SIGNATURE", message);
}

/** `confirm` is called before anything is replaced, and throws unless the user has proved who they are. */
export async function uploadCrossSigningKeys(
  tenant: Tenant,
  userId: UserId,
  upload: z.output<typeof CrossSigningUpload>,
  confirm: () => Promise<unknown>,
): Promise<void> {
  const ofUser = sql`tenant_id = $tenant AND user_id = ${userId}`;
  const rows = await tenant.db.rows(sql<{ usage: KeyUsage; digest: string; json: string }>`
    SELECT usage, digest, json FROM cross_signing_keys WHERE ${ofUser}`);
  const stored = new Map(rows.map((row) => [row.usage, row]));
  const oldMaster = stored.get("master");
  const given = checkedKeys(userId, upload, oldMaster && decodeKey(oldMaster.json));
  const fresh = given.filter(({ usage, json }) => stored.get(usage)?.digest !== digestOf(json));
  if (fresh.length === 0) return;
  const clash = await tenant.db.first(sql`
    SELECT FROM devices WHERE ${ofUser} AND device_id = ANY (${fresh.map(({ publicKey }) => publicKey)}::text[])`);
  if (clash !== undefined)
    throw forbidden("A cross-signing key must not be the same as one of your device ids");
  if (oldMaster !== undefined) await confirm();

  const statements: Statement[] = [
    // Otherwise two first uploads at once could replace each other with no confirmation.
    guard(sql`
      SELECT WHERE (SELECT digest FROM cross_signing_keys WHERE ${ofUser} AND usage = 'master')
        IS NOT DISTINCT FROM ${oldMaster?.digest}`),
  ];
  if (oldMaster !== undefined && fresh.some(({ usage }) => usage === "master")) {
    statements.push(sql`
      DELETE FROM key_signatures
      WHERE ${ofUser} AND signer = ${userId} AND digest = ${oldMaster.digest}`);
  }
  for (const { usage, json, publicKey } of fresh) {
    statements.push(sql`
      INSERT INTO cross_signing_keys (tenant_id, user_id, usage, public_key, digest, json)
      VALUES ($tenant, ${userId}, ${usage}, ${publicKey}, ${digestOf(json)}, ${encodeKey(json)})
      ON CONFLICT (tenant_id, user_id, usage) DO UPDATE
      SET public_key = excluded.public_key, digest = excluded.digest, json = excluded.json`);
  }
  try {
    await tenant.commit(mergeWrites([{ changes: [], statements }, deviceListChanged(userId, [undefined])]));
  } catch (error) {
    if (error instanceof ConflictError)
      throw forbidden("Another device has just changed your cross-signing keys");
    throw error;
  }
}

function checkedKeys(
  userId: UserId,
  upload: z.output<typeof CrossSigningUpload>,
  oldMaster: JsonObject | undefined,
): { usage: KeyUsage; json: JsonObject; publicKey: string }[] {
  const master = publicKeyOf(upload.master_key?.json ?? oldMaster);
  return USAGES.flatMap((usage) => {
    const key = upload[`${usage}_key`];
    if (!key) return [];
    const own = publicKeyOf(key.json);
    if (key.fields.user_id !== userId || !key.fields.usage.includes(usage) || own === undefined) {
      throw invalidParam(
        `${usage}_key must be yours, list "${usage}" as its usage, and hold one ed25519 key`,
      );
    }
    if (master === undefined) throw missingParam("Upload a master key first, or with this one");
    if (usage !== "master" && !verifyJson(key.json, userId, master.keyId, master.publicKey)) {
      throw invalidSignature(`${usage}_key is not signed by your master key`);
    }
    return { usage, json: key.json, publicKey: own.publicKey };
  });
}
