import { createApp, Egress, listen, type Listener, type Service } from "@insula/http";
import { ServerName } from "@insula/protocol";
import { claimDatabase } from "@insula/store";
import { exportQueueMetrics, type Platform, TenantDirectory } from "@insula/tenants";
import { patience } from "../patience.ts";
import { required } from "../platform.ts";
import { type ServiceName, SERVICES } from "../services.ts";
import { tenantDefaults } from "../tenant-defaults.ts";
import { urlOf } from "./listeners.ts";

/** Takes the right to serve the database, and starts to follow its tenants. */
export async function openTenants(platform: Platform): Promise<TenantDirectory> {
  const { settings, lifecycle, logger } = platform;
  const alone = settings.natsUrl === undefined || settings.redisUrl === undefined;
  const url = required(settings.databaseUrl, "INSULA_DATABASE_URL");
  const release = await patience(settings.waitSeconds, platform)(() => claimDatabase(url, alone, logger));
  lifecycle.onStop("claim on the database", release);
  return TenantDirectory.start(platform, {
    defaults: (serverName) => tenantDefaults(settings, serverName),
    fallback: ServerName.optional().parse(settings.serverName),
  });
}

/** Returns the address of each listener. */
export async function runServices(
  names: readonly ServiceName[],
  { platform, tenants }: { platform: Platform; tenants: TenantDirectory },
  listeners: readonly Listener[],
): Promise<string[]> {
  if (platform.settings.traceUrl !== undefined) {
    const service = names.length === 1 ? `insula-${names.join()}` : "insula";
    (await import("./tracing.ts")).startTracing(service, platform.settings, platform);
  }
  const context = { platform, tenants, egress: new Egress(platform.settings) };
  const services: Service[] = [];
  for (const name of names) services.push(await (await SERVICES[name]()).start(context));
  if (names.includes("media")) (await import("@insula/operator/upkeep")).keepUp(platform, tenants);
  // Every deployment has this service, and the others need not repeat its queries.
  if (names.includes("client-api")) exportQueueMetrics(platform);
  const ports = await listen(
    createApp(context, services),
    listeners,
    platform.lifecycle,
    platform.settings.maxConnections,
  );
  return listeners.map((listener, index) => urlOf({ ...listener, port: ports[index] ?? listener.port }));
}
