import type { IncomingMessage } from "node:http";
import type { ByteRange } from "@insula/media";

/** https://www.rfc-editor.org/rfc/rfc9110#section-14.2 lets a server answer anything but one range with the whole. */
export function rangeOf(
  { method, headers }: IncomingMessage,
  size: number,
  etag: string,
): ByteRange | "unsatisfiable" | undefined {
  const { range, "if-range": version = etag } = headers;
  if (method !== "GET" || version !== etag || range === undefined) return undefined;
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/i.exec(range) ?? [];
  if (first === "" && last === "") return undefined;
  const start = first === "" ? Math.max(0, size - Number(last)) : Number(first);
  const end = first === "" || last === "" ? size - 1 : Math.min(Number(last), size - 1);
  return start > end ? "unsatisfiable" : { start, end };
}
