export type Respond = (payload: Uint8Array) => void;
export type Receiver = (subject: string, payload: Uint8Array, respond: Respond) => void;

/** Moves bytes between subjects. Everything else about a bus is the same in memory and over NATS. */
export interface Transport {
  readonly connected: boolean;
  publish(subject: string, payload: Uint8Array): void;
  subscribe(subject: string, queue: string | undefined, receive: Receiver): Promise<() => void>;
  request(subject: string, payload: Uint8Array, timeoutMs: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

export const EVERY_SCOPE = "*";

/** Escapes dots, wildcards and spaces, so that any text is exactly one token of a subject. */
export function toToken(text: string): string {
  return encodeURIComponent(text).replaceAll(".", "%2E").replaceAll("*", "%2A");
}

/** The tokens are `insula`, the namespace, the scope, and the name of the topic or call. */
export function subjectOf(namespace: string, scopeToken: string, name: string): string {
  return `insula.${toToken(namespace)}.${scopeToken}.${name.split(".").map(toToken).join(".")}`;
}

export function scopeOf(subject: string): string {
  return decodeURIComponent(subject.split(".")[2] ?? "");
}

export function withEveryScope(subject: string): string {
  return subject.split(".").with(2, EVERY_SCOPE).join(".");
}
