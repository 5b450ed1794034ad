import { readdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { systemClock } from "@insula/runtime";
import { storageContract } from "../../../../test/support/storage-contract.ts";
import { temporaryFiles } from "../../../../test/support/temporary-files.ts";
import { FolderStorage } from "./folder.ts";
import { checkStorage } from "./open.ts";

const write = temporaryFiles();
const openFolder = (name) => FolderStorage.open(dirname(write(`${name}/empty`, "")), systemClock);
let storage;

beforeAll(async () => {
  storage = await openFolder("media");
});

storageContract(
  () => storage,
  () => readdir(join(storage.location, "incoming")),
);

test("the health check names a folder that has gone", async () => {
  const lost = await openFolder("lost");
  await rm(lost.location, { recursive: true });
  await expect(checkStorage(lost)).rejects.toThrow(`Cannot write to ${lost.location}: ENOENT`);
});
