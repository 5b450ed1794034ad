import { randomBytes } from "node:crypto";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { checkStorage } from "../../packages/media/src/index.ts";
import { deferred } from "../../packages/runtime/src/index.ts";
import { eventually } from "./eventually.ts";

const MEGABYTE = 1024 * 1024;
const nameIn = (tenantId) => ({ tenantId, object: randomBytes(16).toString("hex") });

/** What every kind of storage must do. `unfinished` lists what is left of writes that did not end. */
export function storageContract(storage, unfinished) {
  const list = (tenantId) => Readable.from(storage().list(tenantId)).toArray();
  const read = async (name, range) => buffer(await storage().get(name, range));

  test.each([0, 5 * MEGABYTE, 10 * MEGABYTE + 1])(
    "an object of %i bytes is stored, read and deleted",
    async (size) => {
      const [name, bytes] = [nameIn(1), randomBytes(size)];
      await storage().put(name, Readable.from([bytes.subarray(0, 1000), bytes.subarray(1000)]));
      expect((await read(name)).equals(bytes)).toBe(true);
      if (size > 0)
        expect(await read(name, { start: size - 9, end: size - 2 })).toEqual(bytes.subarray(-9, -1));
      expect(await list(1)).toEqual([{ ...name, size }]);
      expect(await storage().get({ ...name, tenantId: 2 })).toBeUndefined();
      await storage().delete(name);
      await storage().delete(name);
      expect(await storage().get(name)).toBeUndefined();
    },
  );

  test.each([10, 6 * MEGABYTE])("content that fails after %i bytes leaves nothing", async (size) => {
    async function* failing() {
      yield Buffer.alloc(size);
      throw new Error("cut off");
    }
    await expect(storage().put(nameIn(3), failing())).rejects.toThrow("cut off");
    expect([await list(3), await unfinished()]).toEqual([[], []]);
  });

  test("what stalled writes have left goes when their object is abandoned, or their tenant deleted", async () => {
    const end = deferred();
    async function* stalling() {
      yield Buffer.alloc(6 * MEGABYTE);
      await end.promise;
    }
    const names = [nameIn(5), nameIn(5), nameIn(55)];
    const writes = Promise.allSettled(names.map((name) => storage().put(name, stalling())));
    await eventually(async () => expect(await unfinished()).toHaveLength(3));
    await storage().abandon(names[0]);
    expect(await unfinished()).toHaveLength(2);
    await storage().deleteTenant(5);
    expect(await unfinished()).toHaveLength(1);
    end.resolve();
    expect((await writes).map(({ status }) => status)).toEqual(["rejected", "rejected", "fulfilled"]);
    await storage().abandon(names[2]);
    expect([await list(5), await list(55), await unfinished()]).toEqual([[], [], []]);
  });

  test("deleting a tenant takes all of its objects, and none of one whose id begins the same", async () => {
    const names = [...Array.from({ length: 40 }, () => nameIn(4)), nameIn(44)];
    await Promise.all(names.map((name) => storage().put(name, Readable.from([Buffer.from("x")]))));
    expect(await list(4)).toHaveLength(40);
    await storage().deleteTenant(4);
    await storage().deleteTenant(4);
    expect([await list(4), await list(44)]).toEqual([[], [{ ...names.at(-1), size: 1 }]]);
  });

  test("a name cannot be a path", async () => {
    await expect(storage().get({ tenantId: 1, object: "../../incoming" })).rejects.toThrow("is not the name");
  });

  test("the health check passes, and leaves nothing", async () => {
    await checkStorage(storage());
    expect(await list(0)).toEqual([]);
  });
}
