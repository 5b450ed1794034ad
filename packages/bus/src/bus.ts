import type { z } from "zod";

/** A kind of announcement. */
export interface Topic<T> {
  name: string;
  schema: z.ZodType<T>;
}

/** An operation that one service performs for another. */
export interface Call<Req, Res> {
  name: string;
  request: z.ZodType<Req>;
  reply: z.ZodType<Res>;
  timeoutMs: number;
}

export function topic<T>(name: string, schema: z.ZodType<T>): Topic<T> {
  return { name, schema };
}

export function call<Req, Res>(definition: Call<Req, Res>): Call<Req, Res> {
  return definition;
}

/** A `scope` is a tenant id, or "all" for the whole deployment. Messages are JSON of at most 1 MB. */
export interface Bus {
  /** Never throws: a message may be lost. */
  publish<T>(scope: string, topic: Topic<T>, message: T): void;

  /**
   * Resolves once the subscription is live (at once while disconnected), to the function that ends it.
   * The scope "*" hears every scope. With `queue`, one member of that group hears each message.
   */
  subscribe<T>(
    scope: string,
    topic: Topic<T>,
    listener: (message: T, scope: string) => void,
    options?: { queue?: string },
  ): Promise<() => void>;

  /**
   * Rethrows the handler's MatrixError. Throws UnavailableError when the handler fails otherwise or takes too
   * long, and at once when no one serves the call or the bus is down.
   */
  request<Req, Res>(scope: string, call: Call<Req, Res>, request: Req): Promise<Res>;

  /** Serves the call for every scope, concurrently. Each request goes to one of its servers. */
  serve<Req, Res>(
    call: Call<Req, Res>,
    handler: (request: Req, scope: string) => Promise<Res>,
  ): Promise<() => void>;

  readonly connected: boolean;
  close(): Promise<void>;
}
