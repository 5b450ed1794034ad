import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export type ServerName = "nats-server" | "redis-server";

const CACHE = fileURLToPath(new URL("../../node_modules/.cache/servers", import.meta.url));

/** Debian's redis-server holds only a link to a program in redis-tools. */
const PACKAGES = { "nats-server": ["nats-server"], "redis-server": ["redis-server", "redis-tools"] };

const DEBIAN_POSTGRES = "/usr/lib/postgresql";
const OLDEST_POSTGRES = 15;

/**
 * The path of the server's program, or undefined when it is missing and cannot be obtained: the tests that
 * need it should then be skipped. In CI that is an error.
 */
export function findServer(name: ServerName) {
  // Debian puts nats-server in /usr/sbin, which only root has on the PATH.
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", join(CACHE, name)];
  const found = folders.map((folder) => join(folder, name)).find((path) => fs.existsSync(path));
  if (found) return found;

  // Jest's global set-up looks first, and the test files inherit its answer instead of trying again.
  const gaveUp = `MISSING_${name.replace("-", "_").toUpperCase()}`;
  if (process.env[gaveUp]) return undefined;
  try {
    return unpackFromApt(name);
  } catch (cause) {
    const brewName = name === "redis-server" ? "redis" : name;
    const reason = String(cause).trim().split("\n").at(-1);
    const problem = `${name} is not on the PATH and could not be obtained (${reason})`;
    const advice = `Install it with "apt-get install ${name}" or "brew install ${brewName}".`;
    if (process.env.CI === "true") throw new Error(`${problem}. ${advice}`, { cause });
    process.stderr.write(`${problem}.\nThe tests that need ${name} are left out. ${advice}\n`);
    process.env[gaveUp] = "true";
    return undefined;
  }
}

/** The folder of the newest Postgres that Debian's packages have installed, if Insula supports it. */
export function findPostgres() {
  const versions = fs.existsSync(DEBIAN_POSTGRES) ? fs.readdirSync(DEBIAN_POSTGRES).map(Number) : [];
  return versions
    .filter((version) => version >= OLDEST_POSTGRES)
    .toSorted((a, b) => b - a)
    .map((version) => join(DEBIAN_POSTGRES, String(version)))
    .find((folder) => fs.existsSync(join(folder, "bin/postgres")));
}

/** Unpacks the server and the libraries that this machine lacks. It installs nothing, so it needs no root. */
function unpackFromApt(name: ServerName) {
  run("apt-get", "--version");
  process.stderr.write(`Downloading ${name} into node_modules/.cache\n`);
  fs.mkdirSync(CACHE, { recursive: true });
  const work = fs.mkdtempSync(join(CACHE, "download-"));
  try {
    const tree = join(work, "tree");
    for (const archive of download(PACKAGES[name], work)) run("dpkg-deb", "-x", archive, tree);
    writeLauncher(tree, name);
    run(join(tree, name), "--version");
    // Another test file may have got there first.
    if (!fs.existsSync(join(CACHE, name))) fs.renameSync(tree, join(CACHE, name));
    return join(CACHE, name, name);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}

function download(packages: string[], work: string) {
  const archives = join(work, "archives");
  const lists = join(work, "lists");
  for (const folder of [archives, lists]) fs.mkdirSync(join(folder, "partial"), { recursive: true });
  const config = join(work, "apt.conf");
  fs.writeFileSync(
    config,
    `Dir::State::Lists "${lists}"; Dir::Cache "${work}"; Dir::Cache::Archives "${archives}";
     Dir::State::extended_states "${work}/extended_states"; Dir::Log "${work}";
     Debug::NoLocking "true"; Acquire::Languages "none"; Acquire::Retries "1";
     #clear APT::Update;
    `,
  );
  const apt = (...args: string[]) => run("apt-get", "-c", config, "-qq", ...args);
  apt("update");
  apt("install", "--download-only", "--reinstall", "--no-install-recommends", ...packages);
  const files = fs.readdirSync(archives).filter((file) => file.endsWith(".deb"));
  return files.map((file) => join(archives, file));
}

function writeLauncher(tree: string, name: ServerName) {
  const folder = fs.existsSync(join(tree, "usr/sbin", name)) ? "usr/sbin" : "usr/bin";
  const script = [
    "#!/bin/sh",
    "tree=${0%/*}",
    'for lib in "$tree"/usr/lib/*-linux-* "$tree"/lib/*-linux-*; do libs=$lib${libs:+:$libs}; done',
    `LD_LIBRARY_PATH=$libs exec "$tree/${folder}/${name}" "$@"`,
  ];
  fs.writeFileSync(join(tree, name), `${script.join("\n")}\n`, { mode: 0o755 });
}

function run(command: string, ...args: string[]) {
  execFileSync(command, args, { stdio: ["ignore", "ignore", "pipe"], timeout: 180_000, env: process.env });
}
