import { randomUUID } from "node:crypto";
import { sharedDeployment, START_TIMEOUT_MS } from "./deployment.ts";
import { Homeserver } from "./homeserver.ts";

/** A new tenant of the shared stack, for this file or `describe` block. It is ready once `beforeAll` has run. */
export function useServer(settings = {}) {
  const server = new Homeserver();
  const synapseUrl = process.env.INSULA_TEST_SYNAPSE;
  server.isSynapse = Boolean(synapseUrl);
  let deployment;
  beforeAll(async () => {
    if (synapseUrl) return pointAtSynapse(server, synapseUrl);
    deployment = await sharedDeployment();
    await deployment.addServer(typeof settings === "function" ? await settings() : settings, server);
  }, START_TIMEOUT_MS);
  afterAll(() => deployment?.stop());
  return server;
}

async function pointAtSynapse(server, url) {
  server.pointAt({ url, suffix: `-${randomUUID().slice(0, 8)}` });
  const { userId } = await server.register("probe");
  const name = userId.slice(userId.indexOf(":") + 1);
  const configure = () =>
    Promise.reject(new Error("Synapse has no tenant settings: skip if server.isSynapse"));
  server.pointAt({ name, tlsUrl: `https://${name}`, configure, suffix: `-${randomUUID().slice(0, 8)}` });
}
