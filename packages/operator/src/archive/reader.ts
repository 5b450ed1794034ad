import { pipeline, type Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { invalidParam, type MatrixError } from "@insula/protocol";
import { describeError } from "@insula/runtime";
import { extract } from "tar-stream";
import type { z } from "zod";

interface Entry extends AsyncIterable<unknown> {
  readonly header: { readonly name: string; readonly size?: number };
}

const MAX_JSON_BYTES = 256 * 1024 * 1024;

export function badArchive(problem: string): MatrixError {
  return invalidParam(`That is not a whole archive of a tenant: ${problem}`);
}

/** Reads an archive's entries in order. Each must be read before the next is asked for. */
export class ArchiveReader {
  readonly #gunzip = createGunzip();
  readonly #entries: AsyncIterator<Entry>;
  #upcoming: Promise<Entry | undefined> | undefined;

  constructor(input: Readable, stopping: AbortSignal) {
    const tar = extract();
    this.#entries = tar[Symbol.asyncIterator]();
    // Not part of the pipeline, which would destroy a request before its refusal could be sent.
    input.pipe(this.#gunzip);
    input.once("error", (error) => this.#gunzip.destroy(error));
    const stop = (): unknown => this.#gunzip.destroy(new Error("the process was stopped"));
    stopping.addEventListener("abort", stop);
    pipeline(this.#gunzip, tar, () => {
      stopping.removeEventListener("abort", stop);
      input.unpipe().resume();
    });
  }

  /** Undefined at the end, which is when the archive's checksum has been verified. */
  async upcomingName(): Promise<string | undefined> {
    this.#upcoming ??= this.#entries.next().then(
      (next) => (next.done ? undefined : next.value),
      (error: unknown) => Promise.reject(badArchive(describeError(error))),
    );
    return (await this.#upcoming)?.header.name;
  }

  async *bytes(): AsyncGenerator<Uint8Array> {
    const entry = await this.#upcoming;
    this.#upcoming = undefined;
    try {
      for await (const chunk of entry ?? []) if (chunk instanceof Uint8Array) yield chunk;
    } catch (error) {
      throw badArchive(describeError(error));
    }
  }

  async json<T>(prefix: string, schema: z.ZodType<T>): Promise<T> {
    const name = await this.upcomingName();
    if (!name?.startsWith(prefix)) throw badArchive(`${prefix} is missing`);
    if (((await this.#upcoming)?.header.size ?? 0) > MAX_JSON_BYTES) throw badArchive(`${name} is too large`);
    const text = (await buffer(this.bytes())).toString();
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      // The parser's message could quote a secret.
      throw badArchive(`${name} is not as Insula writes it`);
    }
  }

  close(): void {
    this.#gunzip.destroy();
  }
}
