import type { IncomingMessage } from "node:http";
import { MatrixError, tooLarge } from "@insula/protocol";
import { counter } from "@insula/runtime";

export const DEFAULT_BODY_BYTES = 1024 * 1024;

const refusedBodies = counter("http_bodies_refused_total", "Bodies that were too slow or found no room", [
  "reason",
]);

/** Roughly what a buffer costs besides its bytes. A client chooses how finely it cuts its body. */
const CHUNK_BYTES = 256;

interface Limits {
  /** What all unfinished bodies together may keep in memory. */
  readonly budget: number;
  /** In each such period a body must end, or grow by `periodBytes`. */
  readonly periodMs: number;
  readonly periodBytes: number;
}

interface Arriving {
  held: number;
  readonly refuse: (error: MatrixError) => void;
}

export function noRoomForBody(): MatrixError {
  refusedBodies.inc({ reason: "no room" });
  return new MatrixError(
    429,
    "M_LIMIT_EXCEEDED",
    "Too many large request bodies at once: try again shortly",
    {
      retry_after_ms: 1000,
    },
  );
}

/** Reads bodies into memory, and bounds the time and the memory that slow senders hold. */
export class BodyReader {
  readonly #limits: Limits;
  readonly #arriving = new Set<Arriving>();
  #held = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  read(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
    const { periodMs, periodBytes } = this.#limits;
    const oversized = (): MatrixError => tooLarge(`The request body may hold at most ${maxBytes} bytes`);
    if (Number(request.headers["content-length"]) > maxBytes) return Promise.reject(oversized());
    if (request.destroyed) return Promise.reject(cutOff());
    return new Promise((resolve, reject) => {
      let chunks: Buffer[] = [];
      let size = 0;
      let due = periodBytes;
      const pace = setInterval(() => {
        if (size < due) body.refuse(tooSlow(this.#limits));
        due = size + periodBytes;
      }, periodMs);
      const finish = (): void => {
        clearInterval(pace);
        if (this.#arriving.delete(body)) this.#held -= body.held;
        chunks = [];
      };
      const body: Arriving = {
        held: 0,
        refuse(error) {
          finish();
          reject(error);
        },
      };
      this.#arriving.add(body);
      const onData = (chunk: Buffer): void => {
        if (!this.#arriving.has(body)) return;
        size += chunk.length;
        if (size > maxBytes) return body.refuse(oversized());
        chunks.push(chunk);
        this.#hold(body, chunk.length + CHUNK_BYTES);
      };
      const onError = (): void => body.refuse(cutOff());
      request.on("data", onData).on("error", onError);
      request.once("end", () => {
        resolve(Buffer.concat(chunks));
        finish();
        // Through these the request would keep the bytes for as long as it lasts.
        request.off("data", onData).off("error", onError);
      });
    });
  }

  /** Past the budget the largest body gives way, so those who fill it cannot keep ordinary requests out. */
  #hold(body: Arriving, bytes: number): void {
    body.held += bytes;
    this.#held += bytes;
    if (this.#held <= this.#limits.budget) return;
    let largest = body;
    for (const other of this.#arriving) if (other.held > largest.held) largest = other;
    largest.refuse(noRoomForBody());
  }
}

function cutOff(): MatrixError {
  return new MatrixError(400, "M_UNKNOWN", "The request body was cut off");
}

function tooSlow({ periodMs, periodBytes }: Limits): MatrixError {
  refusedBodies.inc({ reason: "slow" });
  const rule = `every ${periodMs / 1000} seconds it must end or grow by ${periodBytes} bytes`;
  return new MatrixError(408, "M_UNKNOWN", `The request body came too slowly: ${rule}`);
}

const reader = new BodyReader({ budget: 64 * 1024 * 1024, periodMs: 30_000, periodBytes: 128 * 1024 });

/** Reads the whole body, whatever its content type: clients send JSON under any. */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return reader.read(request, maxBytes);
}
