import { readFile } from "node:fs/promises";
import { Reply } from "@insula/http";
import { Router } from "express";

/** Built from packages/console by scripts/build.js, into the folder that this code is bundled into. */
const FILES = [
  { path: "/", name: "console.html", type: "text/html" },
  { path: "/console.js", name: "console.js", type: "text/javascript" },
  { path: "/console.css", name: "console.css", type: "text/css" },
  { path: "/console.svg", name: "console.svg", type: "image/svg+xml" },
];

const POLICY = [
  "default-src 'none'; base-uri 'none'; frame-ancestors 'none'; form-action 'none'",
  "script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'",
  // The browser then refuses to turn any string into markup.
  "require-trusted-types-for 'script'; trusted-types 'none'",
].join("; ");

/** The web console's files. They hold no data, so they need no token. */
export function consoleFiles(): Router {
  const router = Router();
  for (const { path, name, type } of FILES) {
    router.get(path, async (_request, response) =>
      Reply.bytes(await readFile(new URL(name, import.meta.url)), {
        "content-type": `${type}; charset=utf-8`,
        "content-security-policy": POLICY,
        "cache-control": "no-cache",
        "referrer-policy": "no-referrer",
        "x-content-type-options": "nosniff",
      }).send(response),
    );
  }
  return router;
}
