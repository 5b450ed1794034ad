import { describeError, type Settings } from "@insula/runtime";
import type { Dispatcher } from "undici";
import { BoundedAgent } from "./queueing.ts";

export interface OutboundRequest {
  readonly url: string | URL;
  /** The default is GET. */
  readonly method?: string;
  /** A `host` here also sets the name that the certificate must have. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
  /** For the whole exchange, redirects included. The default is 10 seconds. */
  readonly timeoutMs?: number;
  /** For a long exchange: how long the other side may say nothing. */
  readonly silenceMs?: number;
  /** The default is 1 MB. No compression is asked for or undone. */
  readonly maxBytes?: number;
  /** How many redirects a GET may follow. The default is none. */
  readonly redirects?: number;
  readonly signal?: AbortSignal;
}

export interface OutboundReply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: Buffer;
}

type Pool = "requests" | "streams";
type StreamedRequest = Omit<OutboundRequest, "maxBytes">;

export interface StreamedReply extends Omit<OutboundReply, "body"> {
  /** Where the redirects led. */
  readonly url: URL;
  /** Throws `EgressError` if it is cut short. */
  readonly body: AsyncIterable<Buffer>;
}

/** The other side was denied, could not be reached, was too slow, or said too much. */
export class EgressError extends Error {}

/** The only way out to other servers. It checks each address that it connects to. */
export class Egress {
  readonly #settings: EgressSettings;
  /** A stream may hold its connection for minutes, so streams have connections of their own. */
  readonly #agents = new Map<Pool, Promise<BoundedAgent>>();

  constructor(settings: EgressSettings) {
    this.#settings = settings;
  }

  request({ maxBytes = 1024 * 1024, ...request }: OutboundRequest): Promise<OutboundReply> {
    return this.#exchange("requests", request, async ({ url, status, headers, body }) => {
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of body) {
        size += chunk.length;
        if (size > maxBytes) throw failure(url, new Error(`the reply is larger than ${maxBytes} bytes`));
        chunks.push(chunk);
      }
      return { status, headers, body: Buffer.concat(chunks) };
    });
  }

  /** Hands the reply to `read`, which must bound what it keeps. What it leaves unread is dropped. */
  stream<T>(request: StreamedRequest, read: (reply: StreamedReply) => Promise<T>): Promise<T> {
    return this.#exchange("streams", request, read);
  }

  async #exchange<T>(
    pool: Pool,
    request: StreamedRequest,
    read: (reply: StreamedReply) => Promise<T>,
  ): Promise<T> {
    const { timeoutMs = 10_000 } = request;
    const abort = new AbortController();
    const timer = setTimeout(() => abort.abort(new Error(`no full reply in ${timeoutMs} ms`)), timeoutMs);
    const cancel = (): void => abort.abort(new Error("cancelled"));
    if (request.signal?.aborted) cancel();
    request.signal?.addEventListener("abort", cancel);
    let reply: Dispatcher.ResponseData | undefined;
    try {
      let url: URL;
      [url, reply] = await this.#follow(pool, request, abort.signal);
      return await read({
        url,
        status: reply.statusCode,
        headers: reply.headers,
        body: chunksOf(reply.body, url),
      });
    } finally {
      clearTimeout(timer);
      request.signal?.removeEventListener("abort", cancel);
      if (reply !== undefined) drop(reply);
    }
  }

  async #follow(
    pool: Pool,
    request: StreamedRequest,
    signal: AbortSignal,
  ): Promise<[URL, Dispatcher.ResponseData]> {
    const { method = "GET", redirects = 0 } = request;
    let url: URL | undefined;
    try {
      const agent = await this.#agentOf(pool);
      url = new URL(request.url);
      for (let hop = 0; ; hop++) {
        const reply: Dispatcher.ResponseData = await agent.request({
          origin: url.origin,
          path: url.pathname + url.search,
          method,
          // Credentials are for the first address alone.
          headers: { "user-agent": "Insula", ...(hop === 0 ? request.headers : {}) },
          body: request.body,
          headersTimeout: request.silenceMs,
          bodyTimeout: request.silenceMs,
          signal,
        });
        const { location } = reply.headers;
        const moved = REDIRECTS.has(reply.statusCode) && method === "GET" && hop < redirects;
        if (!moved || typeof location !== "string") return [url, reply];
        drop(reply);
        const next: URL = new URL(location, url);
        if (url.protocol === "https:" && next.protocol !== "https:")
          throw new Error("redirected away from TLS");
        url = next;
      }
    } catch (error) {
      throw failure(url, error);
    }
  }

  /** Many processes never call out, so they do not load the client. */
  #agentOf(pool: Pool): Promise<BoundedAgent> {
    const agent =
      this.#agents.get(pool) ??
      import("./agent.ts").then(({ guardedAgent }) => new BoundedAgent(guardedAgent(this.#settings)));
    this.#agents.set(pool, agent);
    return agent;
  }

  async close(): Promise<void> {
    for (const agent of this.#agents.values()) await (await agent).destroy();
  }
}

export type EgressSettings = Pick<Settings, "egressAllow" | "egressInsecureHosts"> & {
  /** The setting that a refusal tells the operator to change. */
  readonly allowedBy?: string;
};

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

function failure(url: URL | undefined, cause: unknown): EgressError {
  return new EgressError(`Cannot reach ${url?.host ?? "that URL"}: ${describeError(cause)}`);
}

async function* chunksOf(body: AsyncIterable<Buffer>, url: URL): AsyncGenerator<Buffer> {
  try {
    yield* body;
  } catch (error) {
    throw failure(url, error);
  }
}

/** A body that is destroyed before its end emits an error, which is of no interest. */
function drop({ body }: Dispatcher.ResponseData): void {
  body.on("error", () => undefined).destroy();
}
