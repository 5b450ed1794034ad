// How an operator calls each operation. What changes a tenant is done to one that serves no one.
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import { stringifyJson } from "@insula/protocol";
import { extract, pack } from "tar-stream";
import { OPERATOR_API } from "../../../packages/cli/src/server/operator-api.ts";
import { OPERATIONS } from "../../../packages/operator/src/api/operations.ts";
import { createDatabase } from "../database.ts";
import { eventually } from "../eventually.ts";
import { operatorOf } from "../operator.ts";
import { jsonManglings } from "./mangle.ts";
import { sampleRequests } from "./samples.ts";
import { bearer, deliver } from "./wire.ts";

export const OPERATOR_ROUTES = [{ method: "GET", path: "/openapi.json" }, ...Object.values(OPERATIONS)].map(
  (operation) => ({
    ...operation,
    path: OPERATOR_API + operation.path,
    body: operation.describedBody ?? operation.body,
  }),
);

/** A value in most sections. None of them makes the server connect anywhere but to the test's own. */
function tenantEntry({ server, bridge }) {
  return {
    public_url: server.url,
    hosts: [],
    database: "main",
    display_name: "a_b",
    registration: "token",
    default_room_version: "12",
    password_policy: { minimum_length: 8 },
    refreshable_token_seconds: 300,
    terms: { version: "1", policies: { a_b: { en: { name: "a_b", url: server.url } } } },
    server_notices: { localpart: "a_b" },
    well_known_client: { a_b: 1 },
    presence: { idle_after_ms: 1000 },
    application_services: [bridge.registration],
    quotas: { users: 10, requests_per_second: 10 },
    federation: { deny: ["a_b"] },
    identity: true,
    rate_limits: { message: { per_second: 1, burst: 1 } },
    redaction_retention_days: 1,
    retention: { default_days: 1, max_days: 2 },
    max_upload_bytes: 1,
    media: { quota_bytes: 1, retention_days: 1, cache_days: 1 },
  };
}

async function entriesOf(archive) {
  const entries = [];
  const tar = extract();
  tar.end(gunzipSync(archive));
  for await (const entry of tar)
    entries.push([entry.header.name, JSON.parse((await buffer(entry)).toString())]);
  return entries;
}

async function archiveOf(entries) {
  const tar = pack();
  for (const [name, json] of entries) tar.entry({ name }, stringifyJson(json));
  tar.finalize();
  return gzipSync(await buffer(tar));
}

/** The archive is mangled as bytes, and inside: in its manifest, in a table and at its end. */
async function importWay(operator, name, send) {
  const raw = await operator.get(`/tenants/${name}/export`);
  const remove = () => operator.delete(`/tenants/${name}`, { confirm: name, wait: true });
  await remove();
  const entries = await entriesOf(raw);
  const valid = { query: { database: "main" }, raw };
  const inside = [0, 1, entries.length - 1].flatMap((at) =>
    jsonManglings(entries[at][1], "", (json) => ({ ...valid, raw: undefined, body: json, at })),
  );
  const damaged = [1, 10, raw.length >> 1, raw.length - 5].flatMap((at) => [
    () => ({ ...valid, raw: raw.subarray(0, at) }),
    () => ({ ...valid, raw: Buffer.from(raw).fill(raw[at] ^ 0xff, at, at + 1) }),
  ]);
  return {
    inTurn: true,
    valid: [valid],
    more: [...inside, ...damaged],
    async send({ at, body, ...request }) {
      if (at !== undefined) request.raw = await archiveOf(entries.with(at, [entries[at][0], body]));
      const reply = await send(request);
      if (reply.status === 200) await remove();
      return reply;
    },
  };
}

export async function operatorWays(world, route) {
  const { deployment } = world.server;
  const operator = operatorOf(deployment);
  const { opsUrl } = deployment.replicas.find(({ services }) => services.includes("client-api"));
  const send = (request) => deliver(opsUrl, route, request, bearer(deployment.env.INSULA_OPERATOR_TOKEN));
  const changesTenant = route.method !== "GET" && !route.path.includes("/databases");
  const wantsSmallTenant = changesTenant || route.produces;
  const { name } = wantsSmallTenant ? await deployment.addServer() : world.server;
  if (route.consumes) return [await importWay(operator, name, send)];

  const known = {
    awkward: ["from"],
    keyOf: {},
    serverName: name,
    server_name: name,
    confirm: name,
    limit: "1",
    days: "1",
    id: "1",
    database: "spare",
    name: "spare",
  };
  known.key_file = `ed25519 a_b ${"A".repeat(43)}`;
  if (route.method === "PUT" && changesTenant) known.wholeBody = tenantEntry(world);
  if (/\/move|\/databases\//.test(route.path)) {
    if (route.method === "DELETE") known.name = "unused";
    known.url = await (world[known.name] ??= createDatabase(deployment, known.name));
    await operator.put(`/databases/${known.name}`, { url: known.url });
  }
  const isIdle = async () => (await operator.get("/tasks")).tasks.every(({ state }) => state !== "running");
  return [
    {
      valid: sampleRequests(route, known),
      inTurn: changesTenant,
      async send(request) {
        const reply = await send(request);
        if (reply.status === 202) await eventually(isIdle);
        return reply;
      },
    },
  ];
}
