import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { cleanUpAfterwards } from "./abandonment.ts";
import { Homeserver } from "./homeserver.ts";
import { freePort } from "./servers.ts";

/** Starts a real Synapse with `$SYNAPSE_TOOL`. `settings` are added to its homeserver.yaml. */
export async function startSynapse(settings = {}, server = new Homeserver()) {
  const tool = process.env.SYNAPSE_TOOL;
  if (!tool) throw new Error("Set SYNAPSE_TOOL to a program that starts Synapse: see docs/testing.md");
  const folder = mkdtempSync("/tmp/insula-synapse-");
  const stop = cleanUpAfterwards('"$1" stop "$2"; rm -rf "$2"', tool, folder);
  writeFileSync(join(folder, "extra.yaml"), JSON.stringify(settings));
  const port = await threeFreePorts();
  try {
    await promisify(execFile)(tool, ["start", folder, String(port)], { env: process.env });
  } catch (error) {
    await stop();
    throw error;
  }
  const name = `localhost:${port + 1}`;
  const pids = readFileSync(join(folder, "pids"), "utf8").split(",").map(Number);
  const address = { name, url: `http://127.0.0.1:${port}`, tlsUrl: `https://${name}`, isSynapse: true };
  const databaseUrl = `postgres://postgres@127.0.0.1:${port + 2}/postgres`;
  return server.pointAt({ ...address, pids, databaseUrl, log: join(folder, "synapse.log"), stop });
}

async function threeFreePorts() {
  const port = await freePort();
  return (await isTaken(port + 1)) || (await isTaken(port + 2)) ? threeFreePorts() : port;
}

function isTaken(port) {
  return new Promise((resolve) => {
    const probe = createServer().once("error", () => resolve(true));
    probe.listen(port, "127.0.0.1", () => probe.close(() => resolve(false)));
  });
}
