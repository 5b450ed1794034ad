import { createWriteStream } from "node:fs";
import { access, constants, mkdir, open, readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import {
  type Clock,
  describeError,
  hasCode,
  randomString,
  StartupError,
  UnavailableError,
} from "@insula/runtime";
import {
  type ByteRange,
  isObject,
  type ListedObject,
  type ObjectName,
  pathOf,
  type Storage,
} from "./storage.ts";

/** Other replicas may be writing to the same folder, so only a long-untouched file counts as abandoned. */
const ABANDONED_AFTER_MS = 60 * 60_000;

/** The disk is full or failing, or the shared volume is away. */
const OUTAGES = ["ENOSPC", "EDQUOT", "EROFS", "EIO", "ESTALE", "EMFILE", "ENFILE"];

/** Keeps objects as files, on a local disk or a shared volume. */
export class FolderStorage implements Storage {
  readonly location: string;
  readonly #incoming: string;

  private constructor(root: string) {
    this.location = root;
    this.#incoming = join(root, "incoming");
  }

  static async open(root: string, clock: Clock): Promise<FolderStorage> {
    const storage = new FolderStorage(root);
    try {
      await mkdir(storage.#incoming, { recursive: true, mode: 0o700 });
      await access(storage.#incoming, constants.W_OK);
      await storage.#removeAbandoned(clock.now() - ABANDONED_AFTER_MS);
    } catch (error) {
      throw new StartupError(`The media folder ${root} cannot be used: ${describeError(error)}`);
    }
    return storage;
  }

  put(name: ObjectName, content: AsyncIterable<Uint8Array>): Promise<void> {
    return onDisk(this.#write(name, content));
  }

  async #write(name: ObjectName, content: AsyncIterable<Uint8Array>): Promise<void> {
    const path = this.#pathOf(name);
    const partial = join(this.#incoming, `${name.tenantId}-${name.object}-${randomString(8)}`);
    // Opened first: a stream that opens its own file may create it after a failure has been cleaned up.
    const file = await open(partial, "wx", 0o600);
    try {
      await pipeline(content, createWriteStream(partial, { fd: file }));
      await flush(partial);
      const folder = dirname(path);
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await rename(partial, path);
      // A new folder is durable only once its parent is flushed, and it may be another upload that has just made it.
      await Promise.all([folder, dirname(folder), this.location].map(flush));
    } catch (error) {
      await rm(partial, { force: true });
      throw error;
    }
  }

  async get(name: ObjectName, range?: ByteRange): Promise<Readable | undefined> {
    return (await onDisk(unlessMissing(open(this.#pathOf(name)))))?.createReadStream(range);
  }

  delete(name: ObjectName): Promise<void> {
    return onDisk(rm(this.#pathOf(name), { force: true }));
  }

  async abandon(name: ObjectName): Promise<void> {
    await onDisk(this.#removePartial(`${name.tenantId}-${name.object}-`));
    await this.delete(name);
  }

  async *list(tenantId: number): AsyncGenerator<ListedObject> {
    const folder = join(this.location, String(tenantId));
    for (const entry of (await unlessMissing(readdir(folder, { withFileTypes: true }))) ?? []) {
      if (!entry.isDirectory()) continue;
      for (const rest of await readdir(join(folder, entry.name))) {
        const name = { tenantId, object: entry.name + rest };
        const file = isObject(name.object) ? await unlessMissing(stat(this.#pathOf(name))) : undefined;
        if (file !== undefined) yield { ...name, size: file.size };
      }
    }
  }

  async deleteTenant(tenantId: number): Promise<void> {
    await this.#removePartial(`${tenantId}-`);
    await rm(join(this.location, String(tenantId)), { recursive: true, force: true });
  }

  #pathOf(name: ObjectName): string {
    return join(this.location, pathOf(name));
  }

  async #removePartial(prefix: string): Promise<void> {
    for (const name of await readdir(this.#incoming)) {
      if (name.startsWith(prefix)) await rm(join(this.#incoming, name), { force: true });
    }
  }

  /** A process that is killed during an upload cannot clean up after itself. */
  async #removeAbandoned(before: number): Promise<void> {
    for (const name of await readdir(this.#incoming)) {
      const path = join(this.#incoming, name);
      const file = await unlessMissing(stat(path));
      if (file !== undefined && file.mtimeMs < before) await rm(path, { force: true });
    }
  }
}

async function flush(path: string): Promise<void> {
  const handle = await open(path);
  await handle.sync().finally(() => handle.close());
}

function onDisk<T>(attempt: Promise<T>): Promise<T> {
  return attempt.catch((error: unknown) => {
    throw hasCode(error, ...OUTAGES)
      ? new UnavailableError(`The media folder failed: ${describeError(error)}`)
      : error;
  });
}

function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error: unknown) => {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  });
}
