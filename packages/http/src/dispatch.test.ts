import { Readable } from "node:stream";
import { deferred } from "@insula/runtime";
import { z } from "zod";
import { dispatch } from "./dispatch.ts";
import { endpoint } from "./endpoint.ts";

const MEGABYTE = 1024 * 1024;
const tenant = { settings: { quotas: {}, rate_limits: false } };
const largest = Buffer.from("{}".padEnd(16 * MEGABYTE));

/** Gives the status of a refusal, or else a function that ends the handler, which is waiting, with an error. */
async function begin(address, bytes) {
  const [reached, letGo] = [deferred(), deferred()];
  const route = endpoint({
    method: "PUT",
    path: "/",
    auth: "none",
    maxBodyBytes: largest.length,
    body: z.object({}),
    async handle() {
      reached.resolve();
      await letGo.promise;
      throw new Error("The handler failed");
    },
  });
  const request = Object.assign(Readable.from([largest.subarray(0, bytes)]), { headers: {} });
  const answered = dispatch(route, {}, { tenant, request, address }, { params: {}, search: "" }).catch(
    ({ status }) => status,
  );
  return Promise.race([answered, reached.promise.then(() => () => (letGo.resolve(), answered))]);
}

test("large bodies that await their answer are bounded for each address and in all, and small ones are not held up", async () => {
  const admitted = expect.any(Function);
  const finishFirst = await begin("2001:db8::1", 16 * MEGABYTE);
  expect(await begin("2001:db8::2", MEGABYTE)).toBe(429);
  for (const host of [1, 2, 3]) expect(await begin(`192.0.2.${host}`, 16 * MEGABYTE)).toEqual(admitted);
  expect(await begin("192.0.2.4", 256 * 1024 + 1)).toBe(429);
  expect(await begin("192.0.2.1", 256 * 1024)).toEqual(admitted);

  await finishFirst();

  expect(await begin("2001:db8::1", MEGABYTE)).toEqual(admitted);
});
