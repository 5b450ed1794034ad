// https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1mediadownloadmediaid
// https://www.rfc-editor.org/rfc/rfc2046#section-5.1
import { PeerError } from "@insula/federation";
import { randomString } from "@insula/runtime";

/** For each of: what precedes the first part, the metadata, and a part's headers. */
const MAX_PRELUDE_BYTES = 64 * 1024;
const CRLF = "\r\n";

export interface Part {
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: AsyncIterable<Buffer>;
}

/** What goes before and after a file's bytes. Header values must be ASCII, with no line breaks. */
export function frame(
  contentType: string,
  disposition: string,
): { boundary: string; head: string; tail: string } {
  const boundary = randomString(32);
  const metadata = [`--${boundary}`, "Content-Type: application/json", "", "{}"];
  const file = [
    `--${boundary}`,
    `Content-Type: ${contentType}`,
    `Content-Disposition: ${disposition}`,
    "",
    "",
  ];
  return { boundary, head: [...metadata, ...file].join(CRLF), tail: `${CRLF}--${boundary}--${CRLF}` };
}

/** Gives the second part, whose body throws unless it arrives whole. */
export async function secondPart({ headers, body }: Part): Promise<Part> {
  const [, quoted, bare] =
    /^multipart\/.*?;\s*boundary=(?:"([^"]{1,70})"|([^\s;"]{1,70}))/i.exec(String(headers["content-type"])) ??
    [];
  if (quoted === undefined && bare === undefined) throw malformed();
  const delimiter = Buffer.from(`${CRLF}--${quoted ?? bare}`, "latin1");
  const scanner = new Scanner(body);
  await scanner.textUntil(delimiter);
  await scanner.textUntil(delimiter);
  const [padding = "", ...lines] = (await scanner.textUntil(Buffer.from(CRLF + CRLF))).split(/\r\n(?![ \t])/);
  if (padding.trim() !== "") throw malformed();
  return { headers: Object.fromEntries(lines.map(parseHeader)), body: scanner.until(delimiter) };
}

function parseHeader(line: string): [string, string] {
  const colon = line.indexOf(":");
  if (colon < 0) throw malformed();
  return [
    line.slice(0, colon).trim().toLowerCase(),
    line
      .slice(colon + 1)
      .replaceAll(CRLF, "")
      .trim(),
  ];
}

function malformed(): PeerError {
  return new PeerError("The other server's answer is not the two parts of a media download");
}

class Scanner {
  readonly #source: AsyncIterator<Buffer, unknown>;
  /** The first delimiter need have no line break before it. */
  #unread: Buffer = Buffer.from(CRLF);

  constructor(source: AsyncIterable<Buffer>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** Gives what comes before `marker`, and goes on after it. */
  async *until(marker: Buffer): AsyncGenerator<Buffer> {
    for (;;) {
      const unread = this.#unread;
      const found = unread.indexOf(marker);
      // The end of a chunk may be the beginning of the marker.
      const partial = unread.indexOf(marker.subarray(0, 1), Math.max(0, unread.length - marker.length + 1));
      const end = found >= 0 ? found : partial >= 0 ? partial : unread.length;
      this.#unread = unread.subarray(found >= 0 ? found + marker.length : end);
      if (end > 0) yield unread.subarray(0, end);
      if (found >= 0) return;
      const next = await this.#source.next();
      if (next.done) throw malformed();
      this.#unread = this.#unread.length === 0 ? next.value : Buffer.concat([this.#unread, next.value]);
    }
  }

  async textUntil(marker: Buffer): Promise<string> {
    let text = "";
    for await (const chunk of this.until(marker)) {
      text += chunk.toString("latin1");
      if (text.length > MAX_PRELUDE_BYTES) throw malformed();
    }
    return text;
  }
}
