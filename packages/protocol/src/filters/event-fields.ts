import { isJsonObject, type Json, type JsonObject, valueAt } from "../json/values.ts";

/** https://spec.matrix.org/v1.19/appendices/#dot-separated-property-paths */
export function parsePropertyPath(path: string): string[] {
  const keys: string[] = [];
  let key = "";
  for (let at = 0; at < path.length; at++) {
    if (path[at] === ".") {
      keys.push(key);
      key = "";
      continue;
    }
    if (path[at] === "\\" && (path[at + 1] === "." || path[at + 1] === "\\")) at++;
    key += path.charAt(at);
  }
  return [...keys, key];
}

/** Applies a filter's `event_fields`. An empty list keeps everything, as a client can do nothing with `{}`. */
export function pickEventFields(event: JsonObject, fields: readonly string[]): JsonObject {
  return fields.length === 0 ? event : pick(event, fields.map(parsePropertyPath), 0);
}

function pick(object: JsonObject, paths: string[][], level: number): JsonObject {
  const picked: [string, Json][] = [];
  for (const key of new Set(paths.flatMap((path) => path[level] ?? []))) {
    const value = valueAt(object, key);
    if (value === undefined) continue;
    const through = paths.filter((path) => path[level] === key);
    if (through.some((path) => path.length === level + 1)) {
      picked.push([key, value]);
    } else if (isJsonObject(value)) {
      const inner = pick(value, through, level + 1);
      if (Object.keys(inner).length > 0) picked.push([key, inner]);
    }
  }
  return Object.fromEntries(picked);
}
