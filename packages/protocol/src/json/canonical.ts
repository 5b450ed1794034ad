import { badJson } from "../errors.ts";
import { pythonNumber } from "./python-numbers.ts";
import { type Json, type JsonObject, MAX_JSON_DEPTH, RawNumber } from "./values.ts";

const NEEDS_CARE = /[^\u0020\u0021\u0023-\u005b\u005d-\ud7ff\ue000-\uffff]/;
const SURROGATE = /[\ud800-\udfff]/;

export interface CanonicalOptions {
  /** Allows floats and huge integers, as room versions 1 to 5 do. */
  lenientNumbers?: boolean;
  maxDepth?: number;
}

/** https://spec.matrix.org/v1.19/appendices/#canonical-json */
export function canonicalJson(value: Json, options?: CanonicalOptions): string {
  return write(value, options?.lenientNumbers ?? false, options?.maxDepth ?? MAX_JSON_DEPTH);
}

function write(value: Json, lenient: boolean, levelsLeft: number): string {
  if (typeof value === "string") return canonicalString(value);
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "number" && Number.isSafeInteger(value)) return String(value);
  if (typeof value === "number" || value instanceof RawNumber) {
    if (lenient) return pythonNumber(value);
    throw badJson("Numbers must be integers between -(2^53 - 1) and 2^53 - 1, with no fraction or exponent");
  }
  if (levelsLeft <= 0)
    throw badJson(`Nested too deeply: with what carries it, JSON may have ${MAX_JSON_DEPTH} levels`);

  let text = "";
  if (Array.isArray(value)) {
    for (const item of value) text += (text === "" ? "" : ",") + write(item, lenient, levelsLeft - 1);
    return `[${text}]`;
  }
  for (const key of canonicalKeys(value)) {
    const member = value[key];
    if (member === undefined) continue;
    text += `${text === "" ? "" : ","}${canonicalString(key)}:${write(member, lenient, levelsLeft - 1)}`;
  }
  return `{${text}}`;
}

function canonicalString(text: string): string {
  if (!NEEDS_CARE.test(text)) return `"${text}"`;
  if (!text.isWellFormed()) throw badJson("A string holds a lone surrogate, which UTF-8 cannot encode");
  return JSON.stringify(text);
}

/** An object's keys by code point. UTF-16 order, which is far cheaper, differs only around surrogates. */
export function canonicalKeys(object: JsonObject): string[] {
  const keys = Object.keys(object);
  if (keys.length < 2) return keys;
  return keys.some((key) => SURROGATE.test(key)) ? keys.toSorted(compareCodePoints) : keys.toSorted();
}

export function compareCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
