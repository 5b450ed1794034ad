import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFiles } from "../support/temporary-files.ts";

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

// A parser that saw no imports would pass every rule, so each rule is broken here on purpose.
const CASES = [
  ["packages/rooms/src/down.ts", 'import "@insula/store";', []],
  ["packages/store/src/own-driver.ts", 'import "pg";', []],
  ["packages/store/src/up.ts", 'import type { A } from "@insula/rooms";', ["imports-point-down"]],
  ["packages/bus/src/sideways.ts", 'export * from "@insula/store";', ["imports-point-down"]],
  ["services/sync/src/sibling.ts", 'import { a } from "@insula/media";', ["services-are-apart"]],
  ["packages/rooms/src/deep.ts", 'import "../../store/src/index.ts";', ["packages-are-entered-by-name"]],
  ["packages/rooms/src/lazy.ts", 'const load = async () => await import("pg");', ["drivers-have-one-owner"]],
  ["packages/http/src/egress/agent.ts", 'import "undici";', []],
  ["services/sync/src/direct.ts", 'import { request } from "undici";', ["requests-leave-by-the-egress"]],
  ["packages/protocol/src/io.ts", 'import "node:fs";', ["protocol-does-no-io"]],
  ["packages/novel/src/index.ts", 'import "node:fs";', ["every-package-has-a-layer"]],
  ["packages/rooms/src/typo.ts", 'import "./absent.ts";', ["imports-resolve"]],
  ["packages/rooms/src/fixture.ts", 'import "../../../test/fixture.ts";', ["source-imports-no-tests"]],
];

const write = temporaryFiles();
let violations;

beforeAll(() => {
  const root = dirname(write(".dependency-cruiser.mjs", readFileSync(fromRoot(".dependency-cruiser.js"))));
  write("node_modules/pg/index.js", "");
  write("node_modules/undici/index.js", "");
  write("test/fixture.ts", "");
  for (const folder of ["packages/store", "packages/rooms", "services/media"]) {
    write(`${folder}/src/index.ts`, "");
    write(`${folder}/package.json`, '{ "exports": "./src/index.ts" }');
    mkdirSync(`${root}/node_modules/@insula`, { recursive: true });
    symlinkSync(`${root}/${folder}`, `${root}/node_modules/@insula/${basename(folder)}`);
  }
  for (const [file, code] of CASES) write(file, code);

  const depcruise = fromRoot("node_modules/.bin/depcruise");
  const { stdout } = spawnSync(depcruise, ["packages", "services", "-T", "json"], {
    cwd: root,
    encoding: "utf8",
  });
  violations = JSON.parse(stdout).summary.violations;
});

test.each(CASES)("%s, holding %s, breaks the rules %j", (file, _, rules) => {
  expect(violations.filter(({ from }) => from === file).map(({ rule }) => rule.name)).toEqual(rules);
});
