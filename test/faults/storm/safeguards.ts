import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "../../../scripts/bundle.js";
import { ROOT } from "../../support/command.ts";

/** Each is an edit that takes one safeguard out of Insula, the faults that need it, and what a storm must then say. */
export const SAFEGUARDS = [
  {
    name: "checking the head before answering from memory",
    file: "packages/tenants/src/change-feed.ts",
    edit: ["head.epoch === this.#epoch && head.position <= this.#position", "true"],
    faults: ["drop NATS messages"],
    complaint: /A revoked token worked/,
  },
  {
    name: "storing a transaction's id with its event",
    file: "packages/store/src/migrations/rooms.ts",
    edit: ["CREATE UNIQUE INDEX events_by_transaction", "CREATE INDEX events_by_transaction"],
    faults: ["cut commits"],
    complaint: /from alice said.*: repeated/,
  },
  {
    name: "telling an outage from a failure",
    file: "packages/store/src/query/errors.ts",
    edit: ["new UnavailableError(`The database is unavailable", "new Error(`The database is unavailable"],
    faults: ["restart Postgres"],
    complaint: /With Postgres down, .* gave 500/,
  },
];

/** Builds the `insula` command with the edits, and gives its path. */
export async function buildWithout(safeguards) {
  const folder = "node_modules/.cache/without-safeguards";
  const edited = new Map(
    safeguards.map(({ file, edit: [from, to] }) => {
      const source = readFileSync(join(ROOT, file), "utf8");
      if (!source.includes(from)) throw new Error(`${file} no longer holds ${from}`);
      return [join(ROOT, file), { contents: source.replace(from, to), loader: "ts" }];
    }),
  );
  const plugin = {
    name: "edits",
    setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => edited.get(path)),
  };
  await bundle({ insula: "packages/cli/src/main.ts" }, folder, { plugins: [plugin] });
  return join(ROOT, folder, "insula.js");
}
