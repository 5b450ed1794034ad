import { isJsonObject, type JsonObject } from "@insula/protocol";
import { z } from "zod";

/** NATS's default, kept in memory too so that nothing works in one mode only. */
export const MAX_MESSAGE_BYTES = 1024 * 1024;

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** JSON has no `undefined`, so a message with no content is sent as no bytes. */
export function encode(value: unknown): Uint8Array {
  return Buffer.from(value === undefined ? "" : JSON.stringify(value));
}

export function decode<T>(schema: z.ZodType<T>, payload: Uint8Array): T {
  return schema.parse(payload.length === 0 ? undefined : parseJson(payload));
}

function parseJson(payload: Uint8Array): unknown {
  try {
    return JSON.parse(utf8.decode(payload));
  } catch {
    // The parser's own error quotes the payload, which must stay out of the log.
    throw new Error("the payload is not JSON");
  }
}

/** A request, and the client's request that it is part of. */
export const Envelope = z.object({
  request: z.unknown().optional(),
  origin: z.object({ id: z.string(), traceparent: z.string().optional() }).optional(),
});

/** The answer to a request. */
export const Outcome = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("done"), reply: z.unknown().optional() }),
  z.object({
    kind: z.literal("refused"),
    status: z.int(),
    errcode: z.string(),
    message: z.string(),
    extra: z.custom<JsonObject>(isJsonObject),
  }),
  z.object({ kind: z.literal("failed") }),
]);
export type Outcome = z.output<typeof Outcome>;
