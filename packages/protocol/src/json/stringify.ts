import { isJsonObject, RawNumber } from "./values.ts";

/** `JSON.stringify`, except that a `RawNumber` keeps its text. The value's depth must have been checked. */
export function stringifyJson(value: unknown): string {
  // Every reply comes this way and next to none holds one, so the engine does the looking.
  const before = RawNumber.timesStringified;
  const text = JSON.stringify(value) ?? "null";
  return RawNumber.timesStringified === before ? text : writeExactly(value);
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
