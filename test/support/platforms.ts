import { openPlatform } from "../../packages/cli/src/platform.ts";
import { Lifecycle, loadSettings } from "../../packages/runtime/src/index.ts";
import { TenantDirectory } from "../../packages/tenants/src/index.ts";
import { START_TIMEOUT_MS, startDeployment } from "./deployment.ts";
import { recordingLogger } from "./recording-logger.ts";

/** Real Postgres, NATS and Redis, with replicas that live in the test's own process and serve no HTTP. */
export function usePlatforms() {
  let deployment;
  let lifecycles = [];
  beforeAll(async () => {
    deployment = await startDeployment({ mode: "split", services: [] });
  }, START_TIMEOUT_MS);
  afterEach(() => Promise.all(lifecycles.splice(0).map((lifecycle) => lifecycle.stop())));
  afterAll(() => deployment?.stop());

  /** An empty variable in `env` gives the replica a bus or a cache that nobody else hears. */
  async function replica(env = {}) {
    const { logger, lines } = recordingLogger();
    const lifecycle = new Lifecycle(logger);
    lifecycles = [...lifecycles, lifecycle];
    const settings = await loadSettings({ flags: {}, env: { ...deployment.env, ...env } });
    const platform = await openPlatform(settings, { logger, lifecycle });
    return {
      ...platform,
      platform,
      lines,
      tenants: await TenantDirectory.start(platform, { defaults: () => ({}) }),
    };
  }

  /** A new tenant, as each of the replicas sees it. */
  async function tenantOn(...replicas) {
    const serverName = `${crypto.randomUUID()}.test`;
    await replicas[0].tenants.ensure({ serverName });
    return Promise.all(replicas.map(({ tenants }) => tenants.byName(serverName)));
  }

  return { replica, tenantOn, deployment: () => deployment };
}
