import { PassThrough } from "node:stream";
import { jest } from "@jest/globals";
import { BodyReader } from "./body.ts";

beforeEach(() => jest.useFakeTimers({ doNotFake: ["nextTick"] }));
afterEach(() => jest.useRealTimers());

/** A body on its way. `outcome` becomes its size, or the error. */
function begin(reader, size = 0) {
  const request = Object.assign(new PassThrough(), { headers: {} });
  const body = {
    request,
    async write(bytes) {
      request.write(Buffer.alloc(bytes));
      await jest.advanceTimersByTimeAsync(0);
    },
    end() {
      request.end();
      return body.outcome;
    },
    outcome: reader.read(request, 50_000).then(
      ({ length }) => length,
      (error) => error,
    ),
  };
  return body.write(size).then(() => body);
}

const newReader = () => new BodyReader({ budget: 60_000, periodMs: 30_000, periodBytes: 1000 });

test("a body that stalls or trickles is refused, and one that keeps up may take longer", async () => {
  const reader = newReader();
  const [stalled, trickling, steady] = [await begin(reader), await begin(reader, 5000), await begin(reader)];
  for (let period = 0; period < 3; period++) {
    await Promise.all([trickling.write(999), steady.write(1000)]);
    await jest.advanceTimersByTimeAsync(30_000);
  }
  const refusal = { status: 408, message: expect.stringMatching(/30 seconds.*1000 bytes/) };
  expect([await stalled.end(), await trickling.end(), await steady.end()]).toMatchObject([
    refusal,
    refusal,
    3000,
  ]);
  expect(jest.getTimerCount()).toBe(0);
});

test("when memory is used up the largest body gives way, and not the one that came last", async () => {
  const reader = newReader();
  const bodies = [await begin(reader, 19_000), await begin(reader, 40_000), await begin(reader, 2000)];
  expect(await Promise.all(bodies.map((body) => body.end()))).toMatchObject([19_000, { status: 429 }, 2000]);
});

test("a body in tiny pieces is charged for each piece", async () => {
  const body = await begin(newReader());
  for (let n = 0; n < 300; n++) await body.write(1);
  expect(await body.end()).toMatchObject({ status: 429 });
});

test.each([
  ["ended", (body) => body.end()],
  ["cut off", (body) => body.request.destroy(new Error("reset"))],
  ["too large", (body) => body.write(20_000).then(() => body.write(20_000))],
  ["too slow", () => jest.advanceTimersByTimeAsync(60_000)],
])("a body that was %s holds no memory", async (_, finish) => {
  const reader = newReader();
  const first = await begin(reader, 35_000);
  await finish(first);
  await first.outcome;
  expect(await (await begin(reader, 50_000)).end()).toBe(50_000);
});
