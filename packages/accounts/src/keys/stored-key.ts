import { hash } from "node:crypto";
import {
  canonicalJson,
  checkSignable,
  isJsonObject,
  type Json,
  type JsonObject,
  JsonObjectSchema,
  parseJson,
  stringifyJson,
  tooLarge,
} from "@insula/protocol";
import { NEVER, type z } from "zod";

const MAX_KEY_BYTES = 16 * 1024;

/** Checks a signed object against `shape`, but gives back the object itself: its signatures cover unknown keys too. */
export function signedObject<Shape>(shape: z.ZodType<Shape>): z.ZodType<{ json: JsonObject; fields: Shape }> {
  return JsonObjectSchema.transform((json, context) => {
    const parsed = shape.safeParse(json);
    for (const { path, message } of parsed.error?.issues ?? []) {
      context.issues.push({ code: "invalid_type", expected: "object", input: json, path, message });
    }
    return parsed.success ? { json, fields: parsed.data } : NEVER;
  });
}

/** Of the part that signatures cover, so two uploads of one key have the same digest. */
export function digestOf(key: Json): string {
  const signed = isJsonObject(key) ? { ...key, signatures: undefined, unsigned: undefined } : key;
  return hash("sha256", canonicalJson(signed), "base64url");
}

export function encodeKey(key: Json): string {
  const kept = isJsonObject(key) ? { ...key, unsigned: undefined } : key;
  checkSignable(kept);
  const text = stringifyJson(kept);
  if (Buffer.byteLength(text) > MAX_KEY_BYTES)
    throw tooLarge(`A key may hold at most ${MAX_KEY_BYTES} bytes`);
  return text;
}

export function decodeKey(text: string): JsonObject {
  return JsonObjectSchema.parse(parseJson(text));
}
