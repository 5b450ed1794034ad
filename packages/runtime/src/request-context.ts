import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";

/** What follows a request from one process to the next. */
export interface RequestOrigin {
  readonly id: string;
  /** https://www.w3.org/TR/trace-context/#traceparent-header */
  readonly traceparent?: string;
}

/** One process's part in a traced request. */
export interface Span {
  readonly traceparent: string | undefined;
  /** Records how it went, as an HTTP status. */
  answered(status: number): void;
  end(): void;
}

type Tracer = (name: string, origin: RequestOrigin) => Span;

/** Timers and connections that a request happened to open inherit its slot, so the slot is emptied at its end. */
const slots = new AsyncLocalStorage<{ origin: RequestOrigin | undefined }>();
let tracer: Tracer | undefined;

export function traceRequestsWith(given: Tracer): void {
  tracer = given;
}

/** The id that a proxy gave, if it is fit for a log line and a header, or else a new one. */
export function requestIdFrom(offered: unknown): string {
  return typeof offered === "string" && /^[\w.:-]{8,64}$/.test(offered) ? offered : randomUUID();
}

/** Whatever `work` logs, and whatever it asks of other services, carries the request's id. */
export async function withinRequest<T>(
  name: string,
  origin: RequestOrigin | undefined,
  work: (span: Span | undefined) => Promise<T>,
): Promise<T> {
  const span = origin && tracer?.(name, origin);
  const slot = { origin: origin && { id: origin.id, traceparent: span?.traceparent } };
  try {
    return await slots.run(slot, work, span);
  } finally {
    slot.origin = undefined;
    span?.end();
  }
}

export function currentRequest(): RequestOrigin | undefined {
  return slots.getStore()?.origin;
}
