import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFiles } from "../support/temporary-files.ts";

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const write = temporaryFiles();

test("the linter refuses the ways in which server code could make a request round the egress", () => {
  const refused = {
    "services/sync/src/fetch.ts": "await fetch(url);",
    "services/sync/src/global.ts": "await globalThis.fetch(url);",
    "packages/rooms/src/named.ts": 'import { request } from "node:https";',
    "packages/rooms/src/whole.ts": 'import * as http from "node:http";',
  };
  const allowed = {
    "packages/console/src/api.ts": "await fetch(url);",
    "packages/http/src/listen.ts": 'import { createServer } from "node:http";',
  };
  const { options: _typeAware, ...config } = JSON.parse(readFileSync(fromRoot(".oxlintrc.json"), "utf8"));
  const cwd = dirname(write(".oxlintrc.json", JSON.stringify(config)));
  for (const [file, code] of Object.entries({ ...refused, ...allowed })) write(file, code);

  const { stdout } = spawnSync(fromRoot("node_modules/.bin/oxlint"), ["-f", "json"], {
    cwd,
    encoding: "utf8",
  });

  const found = JSON.parse(stdout).diagnostics.filter(({ code }) => code.includes("no-restricted"));
  expect(new Set(found.map(({ filename }) => filename))).toEqual(new Set(Object.keys(refused)));
});
