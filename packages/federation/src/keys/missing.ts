// A key that could not be had proves nothing against an event, and may be had later.
import { ServerName } from "@insula/protocol";
import { Semaphore } from "@insula/runtime";
import { z } from "zod";
import type { Federation } from "../context.ts";
import { isLacking, keysOf } from "./ring.ts";

export const KEY_FETCHES_AT_ONCE = 64;
const MAX_MISSING = 1000;

export const MissingKey = z.object({ serverName: ServerName, keyId: z.string(), validAt: z.number() });
export type MissingKey = z.output<typeof MissingKey>;

/** Gathers the keys for want of which events were dropped. */
export class MissingKeys {
  readonly #keys = new Map<string, MissingKey>();

  note(key: MissingKey): void {
    const name = `${key.serverName} ${key.keyId}`;
    const noted = this.#keys.get(name);
    if (noted === undefined ? this.#keys.size < MAX_MISSING : key.validAt < noted.validAt)
      this.#keys.set(name, key);
  }

  list(): MissingKey[] {
    return [...this.#keys.values()];
  }
}

/** Asks for each key again. */
export async function hasAnyArrived(federation: Federation, keys: readonly MissingKey[]): Promise<boolean> {
  const turns = new Semaphore(KEY_FETCHES_AT_ONCE, Infinity);
  const arrived = await Promise.all(
    keys.map(async ({ serverName, keyId, validAt }) => {
      const known = await turns.run(() => keysOf(federation, serverName, { keyIds: [keyId], validAt }));
      return !isLacking(known.get(keyId), validAt);
    }),
  );
  return arrived.includes(true);
}
