import { ServerName, type SigningKey, signingKeyFromSeed } from "@insula/protocol";
import { randomBytes, randomString, type Sealer } from "@insula/runtime";
import type { TenantRecord } from "@insula/store";
import { z } from "zod";
import type { TenantSettings, TenantSettingsInput } from "./settings/schema.ts";
import { parseStoredSettings } from "./settings/stored.ts";

/** The part of a tenant that an operator can change while it runs. */
export interface TenantIdentity {
  readonly serverName: ServerName;
  readonly hosts: readonly string[];
  readonly settings: TenantSettings;
  readonly suspension: string | undefined;
  readonly signingKey: SigningKey;
  readonly oldKeys: readonly OldKey[];
}

/** A key that the tenant no longer signs with. It still proves the events made before `expiredAt`. */
export interface OldKey {
  readonly keyId: string;
  readonly publicKey: string;
  readonly expiredAt: number;
}

/** Work that was under way at a rotation may still sign with the old key. */
const ROTATION_GRACE_MS = 10 * 60_000;

export function newSigningKey(): { keyId: string; seed: Uint8Array } {
  return { keyId: `ed25519:${randomString(6)}`, seed: randomBytes(32) };
}

/** The settings of a tenant that does not give its own. */
export type TenantDefaults = (serverName: string) => TenantSettingsInput;

export function sealSettings(settings: object, sealer: Sealer): Buffer {
  return sealer.seal(Buffer.from(JSON.stringify(settings)));
}

/** The settings as they were given, without the defaults. */
export function openSettings(sealed: Uint8Array, sealer: Sealer): Record<string, unknown> {
  return z.looseObject({}).parse(JSON.parse(sealer.open(sealed).toString()));
}

export function identityOf(record: TenantRecord, sealer: Sealer, defaults: TenantDefaults): TenantIdentity {
  const key = record.signingKeys.find(({ retiredAt }) => retiredAt === null);
  if (key === undefined) throw new Error(`The tenant ${record.serverName} has no signing key`);
  const given = openSettings(record.sealedSettings, sealer);
  return {
    serverName: ServerName.parse(record.serverName),
    hosts: record.hosts.map(({ host }) => host),
    settings: parseStoredSettings({ ...defaults(record.serverName), ...given }),
    suspension: record.suspension ?? undefined,
    signingKey: signingKeyFromSeed(key.keyId, sealer.open(key.sealedSeed)),
    oldKeys: record.signingKeys
      .filter(({ retiredAt }) => retiredAt !== null)
      .map(({ keyId, sealedSeed, retiredAt }) => ({
        keyId,
        publicKey: signingKeyFromSeed(keyId, sealer.open(sealedSeed)).publicKey,
        expiredAt: Number(retiredAt) + ROTATION_GRACE_MS,
      })),
  };
}
