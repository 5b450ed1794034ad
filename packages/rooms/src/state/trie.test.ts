import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { decodeNode, EMPTY, encodeNode, nameOf, trieKey } from "./trie-node.ts";
import { diff, lookUp, update } from "./trie.ts";

/** Keeps nodes as bytes, as the database does, and counts the traffic. */
function countingStore() {
  const stored = new Map();
  const counts = { loads: 0, nodesLoaded: 0, bytesSaved: 0 };
  return {
    counts,
    reset: () => Object.assign(counts, { loads: 0, nodesLoaded: 0, bytesSaved: 0 }),
    load(names) {
      const wanted = [...new Set(names)];
      counts.loads++;
      counts.nodesLoaded += wanted.length;
      return Promise.resolve(new Map(wanted.map((name) => [name, decodeNode(stored.get(name))])));
    },
    save(node) {
      const bytes = encodeNode(node);
      counts.bytesSaved += bytes.length;
      stored.set(nameOf(bytes), bytes);
      return nameOf(bytes);
    },
  };
}

const KEYS = Array.from({ length: 400 }, (_, index) => trieKey(`key ${index}`));
const edit = fc.tuple(
  fc.constantFrom(...KEYS),
  fc.option(fc.integer({ min: 1, max: 2 ** 31 - 1 }), { nil: undefined, freq: 2 }),
);
const batches = fc.array(fc.array(edit, { maxLength: 300, size: "max" }), { minLength: 2, maxLength: 6 });
const sorted = (differences) => differences.map((each) => JSON.stringify(each)).toSorted();

async function history(store, steps) {
  const versions = [{ root: EMPTY, model: new Map() }];
  for (const edits of steps) {
    const { root, model } = versions.at(-1);
    const next = new Map([...new Map([...model, ...edits])].filter(([, nid]) => nid !== undefined));
    versions.push({ root: await update(store, root, edits), model: next });
  }
  return versions;
}

const forEveryHistory = (check) =>
  fc.assert(
    fc.asyncProperty(batches, async (steps) => {
      const store = countingStore();
      await check(store, await history(store, steps));
    }),
    { seed: 7, numRuns: 25 },
  );

describe("the state trie", () => {
  test("every version still holds what a map would", () =>
    forEveryHistory(async (store, versions) => {
      for (const { root, model } of versions) {
        expect(await lookUp(store, root, KEYS)).toEqual(KEYS.map((key) => model.get(key)));
      }
    }));

  test("equal states have equal roots, however they were reached", () =>
    forEveryHistory(async (store, versions) => {
      const { root, model } = versions.at(-1);
      expect(await update(store, EMPTY, [...model])).toBe(root);
      const few = [...model].slice(0, 5);
      const removals = [...model.keys()].slice(5).map((key) => [key, undefined]);
      expect(await update(store, root, removals)).toBe(await update(store, EMPTY, few));
    }));

  test("a diff lists exactly the entries that differ", () =>
    forEveryHistory(async (store, versions) => {
      const last = versions.at(-1);
      for (const { root, model } of versions) {
        const expected = KEYS.map((key) => ({ before: model.get(key), after: last.model.get(key) }));
        const different = expected.filter(({ before, after }) => before !== after);
        expect(sorted(await diff(store, root, last.root))).toEqual(sorted(different));
      }
    }));

  test("one change among 10,000 entries writes under 2 kB, and its diff reads only its path", async () => {
    const store = countingStore();
    const members = Array.from({ length: 10_000 }, (_, index) => [trieKey(`member ${index}`), index + 1]);
    const before = await update(store, EMPTY, members);
    store.reset();
    const after = await update(store, before, [[trieKey("member 5"), 2 ** 47]]);
    expect(store.counts.bytesSaved).toBeLessThan(2000);
    store.reset();
    expect(await diff(store, before, after)).toEqual([{ before: 6, after: 2 ** 47 }]);
    expect(store.counts.nodesLoaded).toBeLessThanOrEqual(8);
    store.reset();
    expect(await diff(store, EMPTY, after)).toHaveLength(10_000);
    expect(store.counts.loads).toBeLessThanOrEqual(5);
  });
});
