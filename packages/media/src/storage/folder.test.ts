import { open, readdir, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { jest } from "@jest/globals";
import { systemClock, UnavailableError } from "@insula/runtime";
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

describe("flushing", () => {
  const name = { tenantId: 9, object: "ab".repeat(16) };
  const put = () => storage.put(name, Readable.from([Buffer.from("x")]));
  let sync;
  beforeEach(async () => {
    const handle = await open(storage.location);
    sync = jest.spyOn(Object.getPrototypeOf(handle), "sync");
    await handle.close();
  });
  afterEach(() => sync.mockRestore());

  test("on a full disk is an outage, and leaves nothing", async () => {
    sync.mockRejectedValue(Object.assign(new Error("no space left on device"), { code: "ENOSPC" }));
    await expect(put()).rejects.toThrow(UnavailableError);
    expect([await storage.get(name), await readdir(join(storage.location, "incoming"))]).toEqual([
      undefined,
      [],
    ]);
  });

  test("covers the file and every folder on the way to it", async () => {
    const flushed = new Set();
    sync.mockImplementation(async function () {
      flushed.add((await this.stat()).ino);
    });
    await put();
    const paths = ["", "9", "9/ab", `9/ab/${name.object.slice(2)}`];
    const files = await Promise.all(paths.map((path) => stat(join(storage.location, path))));
    expect(flushed).toEqual(new Set(files.map(({ ino }) => ino)));
  });
});

test("the health check names a folder that has gone", async () => {
  const lost = await openFolder("lost");
  await rm(lost.location, { recursive: true });
  await expect(checkStorage(lost)).rejects.toThrow(`Cannot write to ${lost.location}: ENOENT`);
});
