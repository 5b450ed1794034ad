import { createRequire } from "node:module";

/** The engine takes 7 MB, so it is loaded with the first namespace. */
const load: (name: "re2js") => typeof import("re2js") = createRequire(import.meta.url);

/**
 * Strangers choose the names that a namespace is tried on, so it is matched in linear time. As bridges expect, it is
 * anchored at the start only. Throws if the expression is not valid.
 */
export function compileNamespace(regex: string): (id: string) => boolean {
  const { RE2JS } = load("re2js");
  // Compiled alone first, or an unbalanced bracket could close the group that anchors it.
  const anchored = RE2JS.compile(`^(?:${RE2JS.compile(regex).pattern()})`);
  return (id) => anchored.test(id);
}
