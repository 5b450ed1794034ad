export const MAX_JSON_DEPTH = 128;

/**
 * A number that canonical JSON does not allow (`1.5`, `1.0`, `1e2`, `-0`, or an integer past 2^53 - 1), as it
 * was written. Whether it is legal depends on the room version, which the parser does not know.
 */
export class RawNumber {
  /** How often `JSON.stringify` has met one, and so may have rounded it. */
  static timesStringified = 0;

  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }

  /** Whether it was written with neither a fraction nor an exponent. */
  isInteger(): boolean {
    return /^-?\d+$/.test(this.source);
  }

  valueOf(): number {
    return Number(this.source);
  }

  toJSON(): number {
    RawNumber.timesStringified++;
    return this.valueOf();
  }
}

export type Json = null | boolean | number | string | RawNumber | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json | undefined };

export function isJsonObject(value: unknown): value is JsonObject {
  return (
    typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof RawNumber)
  );
}

/** Keys are data, so `constructor` and `__proto__` must not reach the prototype. */
export function valueAt(object: JsonObject | undefined, key: string): Json | undefined {
  return object !== undefined && Object.hasOwn(object, key) ? object[key] : undefined;
}

export function objectAt(object: JsonObject | undefined, key: string): JsonObject | undefined {
  const value = valueAt(object, key);
  return isJsonObject(value) ? value : undefined;
}

export function stringAt(object: JsonObject | undefined, key: string): string | undefined {
  const value = valueAt(object, key);
  return typeof value === "string" ? value : undefined;
}

/** The array at `key`; empty when something else, or nothing, is there. */
export function arrayAt(object: JsonObject | undefined, key: string): Json[] {
  const value = valueAt(object, key);
  return Array.isArray(value) ? value : [];
}
