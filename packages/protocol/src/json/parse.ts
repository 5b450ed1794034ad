import { badJson, notJson, tooLarge } from "../errors.ts";
import { isJsonObject, type Json, MAX_JSON_DEPTH, RawNumber } from "./values.ts";

const utf8 = new TextDecoder("utf-8", { fatal: true });

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const MAX_ALWAYS_SAFE_DIGITS = 15;

/**
 * A part is an object, an array, a key or an odd number. Each takes 60 bytes or more once parsed, however few it took
 * as text. Ordinary JSON has fewer than one in this many bytes.
 */
const BYTES_PER_PART = 16;
const PARTS_ALWAYS_ALLOWED = 2 ** 20;

const code = (character: string): number => character.charCodeAt(0);
const QUOTE = code('"');
const BACKSLASH = code("\\");
const OPEN_ARRAY = code("[");
const CLOSE_ARRAY = code("]");
const OPEN_OBJECT = code("{");
const CLOSE_OBJECT = code("}");
const COLON = code(":");
const MINUS = code("-");
const ZERO = code("0");
const NINE = code("9");
const NUMBER_MARKS = new Set(["+", "-", ".", "e", "E"].map(code));

interface NumberToken {
  start: number;
  source: string;
}

interface ParseOptions {
  readonly maxDepth?: number | undefined;
  /** May throw before anything is built. It is given the size of ordinary JSON that would take as much memory. */
  readonly admit?: (weight: number) => void;
}

/**
 * Parses untrusted JSON. Nothing here recurses, so a caller that checks the depth of each part by itself
 * (one bad PDU must not fail its transaction) may raise `maxDepth`.
 */
export function parseJson(input: Uint8Array | string, options?: ParseOptions): Json {
  const text = typeof input === "string" ? input : decode(input);
  const { oddNumbers, parts } = scan(text, options?.maxDepth ?? MAX_JSON_DEPTH);
  options?.admit?.(Math.max(input.length, parts * BYTES_PER_PART));
  return oddNumbers.length === 0 ? parseNatively(text) : parseKeepingNumbers(text, oddNumbers);
}

function decode(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    throw notJson("The content is not valid UTF-8");
  }
}

function parseNatively(text: string): Json {
  try {
    // oxlint-disable-next-line typescript/no-unsafe-return -- with no reviver, the result can only be JSON
    return JSON.parse(text);
  } catch {
    // The engine's message quotes the input, which may hold a password.
    throw notJson("The content is not valid JSON");
  }
}

/** Checks the nesting and the number of parts, and finds the numbers that are not canonical. The rest is left to `JSON.parse`. */
function scan(text: string, maxDepth: number): { oddNumbers: NumberToken[]; parts: number } {
  const maxParts = Math.max(PARTS_ALWAYS_ALLOWED, Math.floor(text.length / BYTES_PER_PART));
  const oddNumbers: NumberToken[] = [];
  let parts = 0;
  let depth = 0;
  let at = 0;
  while (at < text.length) {
    const start = at;
    const character = text.charCodeAt(at++);
    if (character === QUOTE) {
      at = endOfString(text, at);
    } else if (character === OPEN_OBJECT || character === OPEN_ARRAY) {
      if (++depth > maxDepth) throw badJson(`JSON may be nested at most ${maxDepth} levels deep`);
      parts++;
    } else if (character === COLON) {
      parts++;
    } else if (character === CLOSE_OBJECT || character === CLOSE_ARRAY) {
      depth--;
    } else if (character === MINUS || isDigit(character)) {
      while (isDigit(text.charCodeAt(at))) at++;
      const isShort = character !== MINUS && at - start <= MAX_ALWAYS_SAFE_DIGITS;
      if (isShort && !NUMBER_MARKS.has(text.charCodeAt(at))) continue;
      while (isDigit(text.charCodeAt(at)) || NUMBER_MARKS.has(text.charCodeAt(at))) at++;
      const source = text.slice(start, at);
      if (!NUMBER.test(source)) throw notJson("The content is not valid JSON");
      if (isCanonicalInteger(source)) continue;
      oddNumbers.push({ start, source });
      parts++;
    }
    if (parts > maxParts)
      throw tooLarge(`JSON may hold at most ${maxParts} objects, arrays, keys and fractions`);
  }
  return { oddNumbers, parts };
}

function isDigit(character: number): boolean {
  return character >= ZERO && character <= NINE;
}

function isCanonicalInteger(source: string): boolean {
  const value = Number(source);
  return Number.isSafeInteger(value) && String(value) === source;
}

function endOfString(text: string, from: number): number {
  for (let quote = text.indexOf('"', from); quote !== -1; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(quote - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return text.length;
}

/** Rewrites the nth odd number as `n.5`. All others are integers, so each fraction parsed is such a marker. */
function parseKeepingNumbers(text: string, oddNumbers: NumberToken[]): Json {
  let marked = "";
  let copied = 0;
  for (const [index, { start, source }] of oddNumbers.entries()) {
    marked += `${text.slice(copied, start)}${index}.5`;
    copied = start + source.length;
  }

  const containers: Json[] = [];
  const restore = (value: Json): Json => {
    if (typeof value === "object") containers.push(value);
    const token = typeof value === "number" && !Number.isInteger(value) ? oddNumbers[value - 0.5] : undefined;
    return token === undefined ? value : new RawNumber(token.source);
  };
  const root = restore(parseNatively(marked + text.slice(copied)));
  for (const container of containers) {
    if (Array.isArray(container)) {
      for (const [index, value] of container.entries()) container[index] = restore(value);
    } else if (isJsonObject(container)) {
      for (const key of Object.keys(container)) container[key] = restore(container[key] ?? null);
    }
  }
  return root;
}
