import { setImmediate as nextTurn } from "node:timers/promises";
import { deferred, OverloadedError, Semaphore, sharedLookup, withDeadline } from "./index.ts";

describe("Semaphore", () => {
  test("runs at most its limit at once, in order, and refuses past its queue", async () => {
    const semaphore = new Semaphore(2, 2);
    const gates = [deferred(), deferred(), deferred(), deferred()];
    const started = [];
    const results = gates.map((gate, i) => semaphore.run(() => (started.push(i), gate.promise)));

    await expect(semaphore.run(async () => started.push("extra"))).rejects.toThrow(OverloadedError);
    expect(started).toEqual([0, 1]);
    gates[1].resolve("b");
    await nextTurn();
    expect(started).toEqual([0, 1, 2]);
    for (const gate of gates) gate.resolve("a");
    expect(await Promise.all(results)).toEqual(["a", "b", "a", "a"]);
  });

  test("a task that fails gives its place back", async () => {
    const semaphore = new Semaphore(1, 0);
    await expect(semaphore.run(() => Promise.reject(new Error("no")))).rejects.toThrow("no");
    expect(await semaphore.run(async () => "yes")).toBe("yes");
  });
});

describe("sharedLookup", () => {
  function controlledLookup() {
    const calls = [];
    const lookUp = sharedLookup(() => {
      calls.push(deferred());
      return calls.at(-1).promise;
    });
    return { calls, lookUp };
  }

  test("callers share one look-up, and never one that began before they asked", async () => {
    const { calls, lookUp } = controlledLookup();
    const [first, second, third] = [lookUp(), lookUp(), lookUp()];
    expect(calls).toHaveLength(1);

    calls[0].resolve("old");
    expect(await first).toBe("old");
    const fourth = lookUp();
    expect(calls).toHaveLength(2);

    calls[1].resolve("new");
    expect([await second, await third]).toEqual(["new", "new"]);
    calls[2].resolve("newest");
    expect(await fourth).toBe("newest");
    expect(calls).toHaveLength(3);
  });

  test("a failed look-up fails only its own callers", async () => {
    const { calls, lookUp } = controlledLookup();
    const [first, second] = [lookUp(), lookUp()];
    calls[0].reject(new Error("down"));
    await expect(first).rejects.toThrow("down");
    calls[1].resolve("up");
    expect(await second).toBe("up");
  });
});

test("a deadline passes on the outcome of prompt work, and gives up on stuck work", async () => {
  const late = () => new Error("late");
  expect(await withDeadline(Promise.resolve(1), 60_000, late)).toBe(1);
  await expect(withDeadline(Promise.reject(new Error("own")), 60_000, late)).rejects.toThrow("own");
  await expect(withDeadline(deferred().promise, 1, late)).rejects.toThrow("late");
});
