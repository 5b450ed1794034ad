import { deferred } from "@insula/runtime";
import { Admission } from "./admission.ts";

const RELAXED = { delayMs: () => 0, hasMemory: () => true };
const newTenant = (stop = new AbortController()) => ({ stopping: stop.signal });
const built = () => Promise.resolve("built");
const refusal = (message) => ({
  status: 429,
  errcode: "M_LIMIT_EXCEEDED",
  message: expect.stringMatching(message),
  extra: { retry_after_ms: expect.any(Number) },
});

test("one tenant's full queue neither refuses another's initial sync nor stands in front of it", async () => {
  const [admission, busy, gate] = [new Admission(RELAXED), newTenant(), deferred()];
  const begun = [];
  const run = (tenant, name) => admission.run(tenant, () => (begun.push(name), gate.promise));
  const backlog = Array.from({ length: 204 }, () => run(busy, "busy"));
  await expect(run(busy, "refused")).rejects.toMatchObject(refusal(/queued/));
  const other = run(newTenant(), "other");
  expect(begun).toHaveLength(4);

  gate.resolve();
  await Promise.all([...backlog, other]);
  expect([begun.length, begun.indexOf("other")]).toEqual([205, 4]);
  expect(await admission.run(busy, built)).toBe("built");
});

test("while the event loop is far behind, only one is built at a time", async () => {
  const [admission, tenant, gate] = [
    new Admission({ ...RELAXED, delayMs: () => 300 }),
    newTenant(),
    deferred(),
  ];
  const first = admission.run(tenant, () => gate.promise);
  await expect(admission.run(tenant, built)).rejects.toMatchObject(refusal(/overloaded/));
  gate.resolve();
  await first;
  expect(await admission.run(tenant, built)).toBe("built");
});

test("none is built while slow readers hold the memory for replies", async () => {
  const admission = new Admission({ ...RELAXED, hasMemory: () => false });
  await expect(admission.run(newTenant(), built)).rejects.toMatchObject(refusal(/being read/));
});

test("a stop finishes those that have begun, and sends those that are queued elsewhere", async () => {
  const [admission, stop, gate] = [new Admission(RELAXED), new AbortController(), deferred()];
  const tenant = newTenant(stop);
  const all = Promise.allSettled(Array.from({ length: 5 }, () => admission.run(tenant, () => gate.promise)));
  stop.abort();
  gate.resolve();
  expect(await all).toMatchObject([
    ...Array(4).fill({ status: "fulfilled" }),
    { reason: refusal(/stopping/) },
  ]);
});
