import { readFileSync } from "node:fs";
import { ROOT } from "./command.ts";

/** The first block of code under a heading of the manual, so that a test does just what a reader is told to. */
export function codeUnder(page, heading) {
  const sections = readFileSync(`${ROOT}docs/${page}`, "utf8").split(/^#{2,} /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const [, code] = /^```\w*\n([^]*?)^```/m.exec(section) ?? [];
  if (!code) throw new Error(`${page} has no code under "${heading}"`);
  return code;
}
