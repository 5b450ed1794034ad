// https://ogp.me/
import { setImmediate as nextTurn } from "node:timers/promises";
import { decodeBuffer } from "encoding-sniffer";
import { Parser } from "htmlparser2";

/** The parser's cost for each tag grows with the number that are open. */
const MAX_DEPTH = 512;
const CHARACTERS_A_TURN = 8192;
const MAX_PROPERTIES = 50;
const MAX_TEXT = 4096;
const SUMMARY_LENGTH = 300;

const OPEN_GRAPH = /^(?:og|article|profile|book|music|video):[\w:-]{1,50}$/;
const STAND_INS = new Map([
  ["twitter:title", "og:title"],
  ["twitter:description", "og:description"],
  ["twitter:image", "og:image"],
  ["og:image:url", "og:image"],
  ["og:image:secure_url", "og:image"],
  ["description", "og:description"],
]);
const NOT_PROSE = new Set([
  "script",
  "style",
  "noscript",
  "template",
  "svg",
  "nav",
  "header",
  "footer",
  "aside",
]);

export interface Page {
  /** Open Graph's, or else the nearest thing that the page has. URLs are as the page wrote them. */
  readonly properties: Map<string, string>;
  readonly oembedUrl: string | undefined;
}

/** Finds the character set as a browser does: by the byte order mark, the header, or a `meta` element. */
function decode(bytes: Buffer, contentType: string): string {
  const [, label] = /;\s*charset="?([\w:.-]+)/i.exec(contentType) ?? [];
  // Streaming, because the page may have been cut off inside a character.
  const isUtf8 = !new TextDecoder().decode(bytes, { stream: true }).includes("\ufffd");
  try {
    return decodeBuffer(bytes, {
      transportLayerEncodingLabel: label,
      defaultEncoding: isUtf8 ? "utf8" : "windows-1252",
    });
  } catch {
    // The few character sets that have a name in browsers and no decoder here.
    return bytes.toString();
  }
}

export async function readPage(bytes: Buffer, contentType: string): Promise<Page> {
  const declared = new Map<string, string>();
  const standIns = new Map<string, string>();
  const open: string[] = [];
  let oembedUrl: string | undefined;
  let [title, prose] = ["", ""];

  const parser = new Parser({
    onopentagname: (tag) => open.push(tag),
    onopentag(tag, { property, name, content = "", type, href }) {
      if (tag === "link" && type === "application/json+oembed") oembedUrl ??= href;
      if (tag !== "meta" || content.trim() === "") return;
      const key = (property ?? name ?? "").toLowerCase();
      const standsFor = STAND_INS.get(key);
      if (standsFor !== undefined) keepFirst(standIns, standsFor, content);
      else if (OPEN_GRAPH.test(key) && declared.size < MAX_PROPERTIES) keepFirst(declared, key, content);
    },
    ontext(text) {
      const isTitle = open.at(-1) === "title";
      if ((isTitle ? title : prose).length > MAX_TEXT || !(isTitle || open.includes("p"))) return;
      if (open.some((tag) => NOT_PROSE.has(tag))) return;
      if (isTitle) title += text;
      else prose += text;
    },
    onclosetag(tag) {
      open.pop();
      if (tag === "p" || tag === "br") prose += " ";
    },
  });
  const html = decode(bytes, contentType);
  for (let at = 0; at < html.length && open.length <= MAX_DEPTH; at += CHARACTERS_A_TURN) {
    parser.write(html.slice(at, at + CHARACTERS_A_TURN));
    await nextTurn();
  }
  parser.end();

  keepFirst(standIns, "og:title", title);
  keepFirst(standIns, "og:description", summaryOf(prose));
  return { properties: new Map([...standIns, ...declared]), oembedUrl };
}

/** Tidies and bounds a text from outside. An empty one is not kept. */
export function keepFirst(properties: Map<string, string>, key: string, text: string): void {
  const tidy = text.slice(0, MAX_TEXT).replaceAll(/\s+/g, " ").trim().toWellFormed();
  if (tidy !== "" && !properties.has(key)) properties.set(key, tidy);
}

function summaryOf(prose: string): string {
  const text = prose.replaceAll(/\s+/g, " ").trim();
  if (text.length <= SUMMARY_LENGTH) return text;
  const lastSpace = text.lastIndexOf(" ", SUMMARY_LENGTH);
  return `${text.slice(0, lastSpace > SUMMARY_LENGTH / 2 ? lastSpace : SUMMARY_LENGTH)}…`;
}
