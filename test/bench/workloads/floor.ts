// What no homeserver on this stack can do for less. No request goes to Insula.
import { once } from "node:events";
import { signJson, verifyJson } from "@insula/protocol";
import { launch, ROOT } from "../../support/command.ts";
import { connectTo } from "../../support/database.ts";
import { Peer } from "../../support/peer.ts";
import { Bench } from "../bench.ts";
import { Connection } from "../connection.ts";

const AT_ONCE = 8;
const BARE_SERVER = `
  const server = require("express")().disable("etag").get("/", (_, response) => response.json({ ok: true }))
    .listen(0, "127.0.0.1", () => console.log(server.address().port));`;

export async function floor(bench) {
  const { key } = new Peer();
  const event = { type: "m.room.message", filler: "x".repeat(450) };
  const signed = signJson(event, "a.test", key);
  const signing = await bench.time([() => void signJson(event, "a.test", key)]);
  const checking = await bench.time([
    () => {
      if (!verifyJson(signed, "a.test", key.keyId, key.publicKey)) throw new Error("A signature is wrong");
    },
  ]);
  return {
    "CPU ms a bare express reply": await bareReply(bench),
    "ms to sign": signing.medianMs,
    "ms to check a signature": checking.medianMs,
    ...(await postgres(bench)),
  };
}
floor.insulaOnly = true;

async function bareReply({ timing }) {
  const { child, ended } = launch([process.execPath, "--input-type=commonjs", "-e", BARE_SERVER], {
    cwd: ROOT,
  });
  const port = Number(await once(child.stdout, "data"));
  const connections = Array.from({ length: AT_ONCE }, () => new Connection(port, "a.test"));
  try {
    const loops = connections.map((connection) => async () => {
      await connection.request("GET", "/", "");
    });
    return (await new Bench({ processes: { roots: [child.pid] } }, timing).measure(loops)).cpuMsEach;
  } finally {
    for (const connection of connections) connection.close();
    child.kill();
    await ended;
  }
}

async function postgres(bench) {
  const client = await connectTo(await bench.target.databaseUrl());
  const repeating = (name, text) =>
    bench.measure([
      async () => {
        await client.query({ name, text });
      },
    ]);
  try {
    await client.query("CREATE TABLE floor (id serial PRIMARY KEY)");
    const commit = await repeating("write", "INSERT INTO floor DEFAULT VALUES");
    const query = await repeating("read", "SELECT id FROM floor WHERE id = 1");
    return { "ms to commit one row": commit.medianMs, "ms to read one row": query.medianMs };
  } finally {
    await client.query("DROP TABLE IF EXISTS floor").finally(() => client.end());
  }
}
