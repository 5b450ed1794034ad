import { badJson } from "../errors.ts";
import type { RawNumber } from "./values.ts";

/**
 * Writes a number as Python's `json` module would after reading it. The spec defines canonical JSON by that
 * module, and the hashes of events in room versions 1 to 5 cover whatever it made of their floats.
 */
export function pythonNumber(number: number | RawNumber): string {
  if (typeof number === "number") return pythonFloat(number);
  if (!number.isInteger()) return pythonFloat(number.valueOf());
  return number.source === "-0" ? "0" : number.source;
}

function pythonFloat(value: number): string {
  if (!Number.isFinite(value)) throw badJson("A number is too large to represent");
  if (Object.is(value, -0)) return "-0.0";
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-4 && size < 1e16)) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  // Python gives an exponent at least two digits.
  return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
}
