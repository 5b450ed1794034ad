import { beforeEach, expect, test } from "@jest/globals";
import { createMemoryCache } from "../../../../../test/support/memory-cache.ts";
import { EMPTY } from "./state.ts";
import { ConnectionStore } from "./store.ts";

let tenant, now;
beforeEach(() => {
  now = 1_000_000;
  const clock = { now: () => ++now };
  const cache = createMemoryCache({ clock }).scoped("1");
  tenant = { clock, cache, cacheBytes: 1_000_000, feed: { listen() {} } };
});

const open = () => new ConnectionStore(tenant, { userId: "@a:b", deviceId: "D" }, "main");

/** Begins a request, and gives the function that ends it and gives its `pos`. */
async function begin(pos) {
  const store = open();
  const version = pos && (await store.load(pos));
  return () => store.save(version, { changes: EMPTY, hasChanged: true });
}
const request = async (pos) => (await begin(pos))();
const isKnown = (pos) =>
  open()
    .load(pos)
    .then(
      () => true,
      () => false,
    );

test("an abandoned start that ends late leaves the connection that took its place", async () => {
  const abandoned = await begin();
  const pos = await request(await request());
  await abandoned();
  expect(await isKnown(pos)).toBe(true);
});

test("abandoned polls that end late leave the reply that the client received", async () => {
  const first = await request();
  const abandoned = [];
  for (let count = 0; count < 6; count++) abandoned.push(await begin(first));
  const pos = await request(first);
  for (const end of abandoned) await end();
  expect(await isKnown(pos)).toBe(true);
});

test("an abandoned poll that ends late leaves a connection that was started since", async () => {
  const abandoned = await begin(await request());
  const pos = await request();
  await abandoned();
  expect(await isKnown(pos)).toBe(true);
});

test("a new start ends the connection from before it", async () => {
  const old = await request(await request());
  await request();
  expect(await isKnown(old)).toBe(false);
});
