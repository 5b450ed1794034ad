import type { Settings } from "@insula/runtime";
import { type Platform, TenantDirectory } from "@insula/tenants";
import { askRunningServer, lockDataFolder } from "./data-folder/lock.ts";
import { storedSecretKey, withLocalStorage } from "./data-folder/storage.ts";
import { openPlatform } from "./platform.ts";
import type { ProcessLife } from "./process-life.ts";

interface Administration {
  readonly platform: Platform;
  readonly tenants: TenantDirectory;
  /** Call after writing: a server whose bus is in memory does not hear of other processes' writes. */
  readonly publish: () => Promise<void>;
}

/**
 * Finds the database: the one of the `start` that runs in the data folder, or the one in the settings, or else
 * the data folder's own, which then runs for as long as the command.
 */
export async function locateStorage(given: Settings, life: ProcessLife): Promise<Settings> {
  const { dataDir, databaseUrl } = given;
  const running = await askRunningServer(dataDir);
  if (running !== undefined && (databaseUrl ?? running.databaseUrl) === running.databaseUrl) {
    return { ...given, ...running, serverName: given.serverName ?? running.serverName };
  }
  if (databaseUrl !== undefined)
    return { ...given, secretKey: given.secretKey ?? (await storedSecretKey(dataDir)) };
  const lock = await lockDataFolder(dataDir, life.lifecycle);
  lock.refuseOthers();
  return withLocalStorage(given, life);
}

export async function administer(given: Settings, life: ProcessLife): Promise<Administration> {
  const platform = await openPlatform(await locateStorage(given, life), life);
  return {
    platform,
    tenants: await TenantDirectory.start(platform, { defaults: () => ({}) }),
    async publish() {
      await askRunningServer(given.dataDir);
    },
  };
}
