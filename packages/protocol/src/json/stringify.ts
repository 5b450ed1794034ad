import { isJsonObject, RawNumber } from "./values.ts";

/** `JSON.stringify`, except that a `RawNumber` keeps its text. The value's depth must have been checked. */
export function stringifyJson(value: unknown): string {
  if (!holdsRawNumber(value)) return JSON.stringify(value) ?? "null";
  return writeExactly(value);
}

function holdsRawNumber(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return (
    value instanceof RawNumber || (Array.isArray(value) ? value : Object.values(value)).some(holdsRawNumber)
  );
}

function writeExactly(value: unknown): string {
  if (value instanceof RawNumber) return value.source;
  if (Array.isArray(value)) return `[${value.map(writeExactly).join(",")}]`;
  if (!isJsonObject(value)) return JSON.stringify(value) ?? "null";
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => `${JSON.stringify(key)}:${writeExactly(member)}`);
  return `{${members.join(",")}}`;
}
