import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { type Clock, describeError, type Settings, UnavailableError } from "@insula/runtime";
import { FolderStorage } from "./folder.ts";
import { newObjectName, type Storage } from "./storage.ts";

/** The bucket that the settings name, or else the media folder. It holds nothing that must be closed. */
export async function openStorage(settings: Settings, clock: Clock): Promise<Storage> {
  if (settings.s3Bucket === undefined) return FolderStorage.open(settings.mediaDir, clock);
  const { S3Storage } = await import("./s3.ts");
  return new S3Storage(settings.s3Bucket, settings);
}

/** Writes, reads and deletes an object of no tenant. Throws an `UnavailableError` that says what failed. */
export async function checkStorage(storage: Storage): Promise<void> {
  const name = newObjectName({ id: 0 });
  const written = Buffer.from(name.object);
  let step = "write to";
  try {
    await storage.put(name, Readable.from([written]));
    step = "read from";
    const content = await storage.get(name);
    if (content === undefined || !written.equals(await buffer(content)))
      throw new Error("what was written did not come back");
    step = "delete from";
    await storage.delete(name);
  } catch (error) {
    throw new UnavailableError(`Cannot ${step} ${storage.location}: ${describeError(error)}`);
  }
}
