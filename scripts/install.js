import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const wanted = new URL("pnpm-lock.yaml", root);
const installed = new URL("node_modules/.pnpm/lock.yaml", root);

if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(wanted))) {
  process.stderr.write("Installing dependencies\n");
  const flags = [
    "--frozen-lockfile",
    "--prod=false",
    "--config.confirmModulesPurge=false",
    "--loglevel=error",
  ];
  const { status } = spawnSync("npx", ["--yes", "pnpm@10", "install", ...flags], {
    cwd: root,
    stdio: ["ignore", process.stderr, process.stderr],
  });
  if (status !== 0) {
    process.stderr.write('Could not install the dependencies: run "npx pnpm@10 install" to see why\n');
    process.exit(1);
  }
}
