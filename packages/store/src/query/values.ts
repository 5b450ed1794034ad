import pg from "pg";

type Scalar = string | number | boolean | Uint8Array | null | undefined;
export type SqlValue = Scalar | readonly Scalar[];
export type WireValue = string | Buffer | null;

// Postgres text cannot hold U+0000, which Matrix allows in any string. It is stored as U+0001 U+0001, and
// U+0001 as U+0001 U+0002, which keeps equality, order and prefixes. JSON text holds neither unescaped.
function escapeText(text: string): string {
  if (!text.includes("\0") && !text.includes("\x01")) return text;
  return text.replaceAll("\x01", "\x01\x02").replaceAll("\0", "\x01\x01");
}

function unescapeText(text: string): string {
  if (!text.includes("\x01")) return text;
  return text.replaceAll("\x01\x01", "\0").replaceAll("\x01\x02", "\x01");
}

function toBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function encodeElement(value: Scalar): string {
  if (value === null || value === undefined) return "NULL";
  if (value instanceof Uint8Array) return `"\\\\x${toBuffer(value).toString("hex")}"`;
  return typeof value === "string" ? `"${escapeText(value).replace(/["\\]/g, "\\$&")}"` : String(value);
}

export function encodeValue(value: SqlValue): WireValue {
  if (value === null || value === undefined) return null;
  if (typeof value === "string") return escapeText(value);
  if (typeof value !== "object") return String(value);
  return value instanceof Uint8Array ? toBuffer(value) : `{${value.map(encodeElement).join(",")}}`;
}

export type Decoder = (text: string) => unknown;

const BIGINT = 20;
const TEXT = 25;
const TEXT_ARRAY = 1009;
const BIGINT_ARRAY = 1016;

const defaultDecoder: (oid: number) => Decoder = pg.types.getTypeParser;

function arrayOf(decode: Decoder): Decoder {
  const split = defaultDecoder(TEXT_ARRAY);
  return (text) => {
    const elements = split(text);
    if (!Array.isArray(elements)) return elements;
    return elements.map((element: unknown) => (typeof element === "string" ? decode(element) : element));
  };
}

// Every bigint in the schema (positions, ids, times, depths) stays below 2^53.
const decoders = new Map<number, Decoder>([
  [BIGINT, Number],
  [TEXT, unescapeText],
  [TEXT_ARRAY, arrayOf(unescapeText)],
  [BIGINT_ARRAY, arrayOf(Number)],
]);

export function decoderFor(oid: number): Decoder {
  return decoders.get(oid) ?? defaultDecoder(oid);
}
