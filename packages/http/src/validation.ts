import { badJson, invalidParam, missingParam, notJson, parseJson } from "@insula/protocol";
import { z } from "zod";

/** Parses one part of a request, and gives the spec's error for the first thing that is wrong with it. */
export function validate<T>(schema: z.ZodType<T>, input: unknown, part: "path" | "query" | "body"): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  if (input === undefined) throw notJson("The request needs a JSON body");
  const { path = [], code, message } = result.error.issues[0] ?? {};
  const name = path.length === 0 ? `The ${part}` : `"${path.map(String).join(".")}"`;
  if (path.length > 0 && valueAt(input, path) === undefined) {
    // A parameter that is there but lacks a key of its own is malformed, not missing.
    throw (path.length === 1 ? missingParam : badJson)(`${name} is required in the ${part}`);
  }
  const wrongShape = part === "body" && (code === "invalid_type" || path.length === 0);
  throw (wrongShape ? badJson : invalidParam)(`${name} is not valid: ${message}`);
}

function valueAt(input: unknown, path: readonly PropertyKey[]): unknown {
  let value = input;
  for (const key of path)
    value = typeof value === "object" && value !== null ? Reflect.get(value, key) : value;
  return value;
}

/** A whole number in a query string. One above `max` is lowered to it, as the spec lets servers do with limits. */
export function queryCount(max: number): z.ZodType<number> {
  return z
    .string()
    .regex(/^\d+$/, "expected a whole number, zero or more")
    .transform((digits) => Math.min(Number(digits), max));
}

export const queryBoolean = z.enum(["true", "false"]).transform((text) => text === "true");

/** A parameter that may be given any number of times. */
export function queryList<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.preprocess((value) => (value === undefined ? [] : [value].flat()), z.array(item).max(100));
}

/** A parameter that holds JSON, such as a filter. */
export function queryJson<T>(schema: z.ZodType<T>): z.ZodType<T> {
  return z.preprocess((text) => (typeof text === "string" ? parseJson(text) : text), schema);
}
