import { z } from "zod";
import { isJsonObject, type JsonObject, RawNumber } from "./values.ts";

/** Gives back the very object it was given: a copy made by zod would lose a `__proto__` key. */
export const JsonObjectSchema = z.custom<JsonObject>(isJsonObject, "Expected a JSON object");

/** Any finite number, however it was written. */
export const JsonNumber = z.preprocess(
  (value) => (value instanceof RawNumber ? value.valueOf() : value),
  z.number(),
);

/**
 * An object whose keys are data, read into a `Map`. `z.record` would drop a `__proto__` key, and `z.map` would
 * describe every bad entry, which for a large body takes many seconds and gigabytes.
 */
export function jsonMap<Key extends z.ZodType, Value extends z.ZodType>(
  key: Key,
  value: Value,
): z.ZodType<Map<z.output<Key>, z.output<Value>>> {
  return JsonObjectSchema.transform((object, context) => {
    const map = new Map<z.output<Key>, z.output<Value>>();
    for (const name of Object.keys(object)) {
      const [parsedKey, parsed] = [key.safeParse(name), value.safeParse(object[name])];
      if (!parsedKey.success) return refuse(context, name, parsedKey.error);
      if (!parsed.success) return refuse(context, name, parsed.error);
      map.set(parsedKey.data, parsed.data);
    }
    return map;
  });
}

/** For a list from outside that has no `max`, where `z.array` would describe every bad item. */
export function jsonList<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.array(z.unknown()).transform((items, context) => {
    const list: z.output<Item>[] = [];
    for (const each of items) {
      const parsed = item.safeParse(each);
      if (!parsed.success) return refuse(context, list.length, parsed.error);
      list.push(parsed.data);
    }
    return list;
  });
}

function refuse(context: z.core.ParsePayload, at: string | number, { issues: [issue] }: z.ZodError): never {
  const where = { input: context.value, path: [at, ...(issue?.path ?? [])], message: issue?.message };
  context.issues.push(
    issue?.code === "invalid_type"
      ? { ...where, code: issue.code, expected: issue.expected }
      : { ...where, code: "custom" },
  );
  return z.NEVER;
}

export function byteLength(text: string): number {
  return Buffer.byteLength(text);
}

/** The spec's length limits count UTF-8 bytes. */
export function boundedString(maxBytes: number): z.ZodString {
  return z
    .string()
    .refine((text) => byteLength(text) <= maxBytes, `Must be at most ${maxBytes} bytes`)
    .refine((text) => text.isWellFormed(), "Must not hold a lone surrogate");
}
