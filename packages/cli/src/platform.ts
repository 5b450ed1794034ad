import { connectNatsBus, createMemoryBus } from "@insula/bus";
import { connectRedisCache, createMemoryCache } from "@insula/cache";
import { createSealer, type Settings, StartupError, systemClock } from "@insula/runtime";
import { openStore, sql } from "@insula/store";
import type { Platform } from "@insula/tenants";
import { patience } from "./patience.ts";
import type { ProcessLife } from "./process-life.ts";

export function required(value: string | undefined, variable: string): string {
  if (value === undefined) throw new StartupError(`This command needs ${variable}: see docs/settings.md`);
  return value;
}

/** Connects to what the settings name. A bus or a cache that they do not name is kept in memory. */
export async function openPlatform(settings: Settings, life: ProcessLife): Promise<Platform> {
  const { logger, lifecycle } = life;
  const { natsUrl, redisUrl } = settings;
  const patiently = patience(settings.waitSeconds, life);
  const url = required(settings.databaseUrl, "INSULA_DATABASE_URL");
  const sealer = createSealer(required(settings.secretKey, "INSULA_SECRET_KEY"));
  const clock = systemClock;

  const store = await patiently(() =>
    openStore({ url, poolSize: settings.databasePoolSize, logger, sealer }),
  );
  lifecycle.onStop("database", () => store.close());
  // A wrong key must fail now, before anything is sealed with it.
  const sample = await patiently(() =>
    store.directory.first(sql<{ sealed_settings: Buffer }>`SELECT sealed_settings FROM tenants LIMIT 1`),
  );
  if (sample !== undefined) sealer.open(sample.sealed_settings);

  const namespace = store.deploymentId;
  const bus = natsUrl
    ? await patiently(() => connectNatsBus({ url: natsUrl, namespace, logger }))
    : createMemoryBus(logger);
  lifecycle.onStop("bus", () => bus.close());
  const cache = redisUrl
    ? await patiently(() => connectRedisCache({ url: redisUrl, namespace, logger }))
    : createMemoryCache({ clock });
  lifecycle.onStop("cache", () => cache.close());

  return { settings, store, bus, cache, sealer, clock, logger, lifecycle };
}
