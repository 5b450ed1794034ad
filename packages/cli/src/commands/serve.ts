import type { Settings } from "@insula/runtime";
import { openPlatform, required } from "../platform.ts";
import { runUntilStopped } from "../process-life.ts";
import { listenersOf } from "../server/listeners.ts";
import { serveOps } from "../server/ops.ts";
import { openTenants, runServices } from "../server/run-services.ts";
import type { ServiceName } from "../services.ts";

export function serve(service: ServiceName, settings: Settings): Promise<void> {
  required(settings.databaseUrl, "INSULA_DATABASE_URL");
  required(settings.natsUrl, "INSULA_NATS_URL");
  required(settings.redisUrl, "INSULA_REDIS_URL");
  return runUntilStopped(settings, async (life) => {
    const listeners = await listenersOf(settings);
    const { becomeReady } = await serveOps(settings, life.lifecycle);
    const platform = await openPlatform(settings, { ...life, logger: life.logger.child({ service }) });
    const tenants = await openTenants(platform);
    const urls = await runServices([service], { platform, tenants }, listeners);
    becomeReady({ platform, tenants });
    process.stdout.write(`Insula is serving ${service} at ${urls.join(" and ")}\n`);
  });
}
