// Processes other than the media service may have no access to its folder, and would find an empty one in its place.
import { hash } from "node:crypto";
import { Readable } from "node:stream";
import { openStorage, type Storage } from "@insula/media";
import { MatrixError } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Platform } from "@insula/tenants";

function markOf({ store }: Platform): { tenantId: number; object: string } {
  return { tenantId: 0, object: hash("sha256", store.deploymentId).slice(0, 32) };
}

async function isMarked(platform: Platform, storage: Storage): Promise<boolean> {
  return (await storage.get(markOf(platform)))?.destroy() !== undefined;
}

/** For the media service: says that the storage which this process sees is the deployment's. */
export async function markStorage(platform: Platform): Promise<void> {
  const storage = await openStorage(platform.settings, platform.clock);
  if (!(await isMarked(platform, storage))) {
    await storage.put(markOf(platform), Readable.from([Buffer.from(platform.store.deploymentId)]));
  }
  await platform.store.directory.run(
    sql`UPDATE deployment SET storage_marked = true WHERE NOT storage_marked`,
  );
}

/** Undefined if this process does not see the storage that the media service uses. */
export async function findStorage(platform: Platform): Promise<Storage | undefined> {
  const expected = await platform.store.directory.first(sql`SELECT FROM deployment WHERE storage_marked`);
  const storage = await openStorage(platform.settings, platform.clock).catch((error: unknown) => {
    if (expected === undefined) throw error;
  });
  return storage && (expected === undefined || (await isMarked(platform, storage))) ? storage : undefined;
}

export async function requireStorage(platform: Platform): Promise<Storage> {
  const storage = await findStorage(platform);
  if (storage !== undefined) return storage;
  throw new MatrixError(
    409,
    "M_UNKNOWN",
    "This process does not see the deployment's media: use a replica of the media service, or give the same media folder or S3 settings",
  );
}
