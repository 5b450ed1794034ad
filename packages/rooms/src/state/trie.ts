// A persistent hash trie. Every walk loads one level at a time, so it costs as many loads as the trie is deep.

import { digitOf, EMPTY, type Entry, FAN_OUT, LEAF_SIZE, type TrieNode } from "./trie-node.ts";

export interface NodeStore {
  /** Gives every node that is asked for. */
  load(names: Iterable<string>): Promise<ReadonlyMap<string, TrieNode>>;
  /** Gives the node's name. */
  save(node: TrieNode): string;
}

/** An entry that differs between two tries: its nid in each. */
export interface Difference {
  readonly before: number | undefined;
  readonly after: number | undefined;
}

type Edit = readonly [key: string, nid: number | undefined];
type Nodes = Map<string, TrieNode>;

const NO_ENTRIES: TrieNode = { entries: [] };

function nodeIn(nodes: ReadonlyMap<string, TrieNode>, name: string): TrieNode {
  const node = name === EMPTY ? NO_ENTRIES : nodes.get(name);
  if (node === undefined) throw new Error(`The state node ${name} is missing`);
  return node;
}

async function loadInto(nodes: Nodes, store: NodeStore, names: readonly string[]): Promise<void> {
  const missing = names.filter((name) => name !== EMPTY && !nodes.has(name));
  if (missing.length > 0) for (const [name, node] of await store.load(missing)) nodes.set(name, node);
}

/** The nid under each key, in the same order. `nodes` is left holding the paths to them. */
export async function lookUp(
  store: NodeStore,
  root: string,
  keys: readonly string[],
  nodes: Nodes = new Map(),
): Promise<(number | undefined)[]> {
  const nids: (number | undefined)[] = keys.map(() => undefined);
  let level = keys.map((key, index) => ({ key, index, name: root }));
  for (let depth = 0; level.length > 0; depth++) {
    await loadInto(
      nodes,
      store,
      level.map(({ name }) => name),
    );
    level = level.flatMap(({ key, index, name }) => {
      const { entries, children } = nodeIn(nodes, name);
      if (children !== undefined) return { key, index, name: children[digitOf(key, depth)] ?? EMPTY };
      nids[index] = entries.find((entry) => entry[0] === key)?.[1];
      return [];
    });
  }
  return nids;
}

/** Gives the root of a trie with the edits made. An undefined nid removes its key. */
export async function update(store: NodeStore, root: string, edits: readonly Edit[]): Promise<string> {
  const nodes: Nodes = new Map();
  await lookUp(
    store,
    root,
    edits.map(([key]) => key),
    nodes,
  );
  const shrinks = edits.some(([, nid]) => nid === undefined);
  // A branch may become a leaf, which takes in its other children.
  if (shrinks)
    await loadInto(
      nodes,
      store,
      [...nodes.values()].flatMap(({ children }) => children ?? []),
    );

  function save(node: TrieNode): string {
    if (node.entries?.length === 0) return EMPTY;
    const name = store.save(node);
    nodes.set(name, node);
    return name;
  }

  // Both recurse no deeper than a key is long.
  function build(entries: readonly Entry[], depth: number): string {
    if (entries.length <= LEAF_SIZE) return save({ entries });
    return save({ children: byDigit(entries, depth).map((part) => build(part, depth + 1)) });
  }

  function edit(name: string, here: readonly Edit[], depth: number): string {
    if (here.length === 0) return name;
    const node = nodeIn(nodes, name);
    if (node.entries !== undefined) {
      const entries = [...new Map<string, number | undefined>([...node.entries, ...here])];
      return build(
        entries.filter(isEntry).toSorted(([a], [b]) => (a < b ? -1 : 1)),
        depth,
      );
    }
    const children = byDigit(here, depth).map((part, digit) =>
      edit(node.children[digit] ?? EMPTY, part, depth + 1),
    );
    const below = shrinks ? children.map((child) => nodeIn(nodes, child).entries) : [undefined];
    const fitsInLeaf = below.every((entries) => entries !== undefined) && below.flat().length <= LEAF_SIZE;
    return save(fitsInLeaf ? { entries: below.flat() } : { children });
  }

  return edit(root, edits, 0);
}

function isEntry(edit: [string, number | undefined]): edit is [string, number] {
  return edit[1] !== undefined;
}

function byDigit<T extends Edit>(items: readonly T[], depth: number): T[][] {
  const parts = Array.from({ length: FAN_OUT }, (): T[] => []);
  for (const item of items) parts[digitOf(item[0], depth)]?.push(item);
  return parts;
}

/** A subtree by its name, or part of a leaf that is being compared with a branch. */
type Subtree = string | readonly Entry[];

/** Skips the subtrees that the two share, so it costs in proportion to what differs. */
export async function diff(store: NodeStore, before: string, after: string): Promise<Difference[]> {
  const differences: Difference[] = [];
  let level: (readonly [Subtree, Subtree])[] = before === after ? [] : [[before, after]];
  for (let depth = 0; level.length > 0; depth++) {
    const nodes: Nodes = new Map();
    await loadInto(
      nodes,
      store,
      level.flatMap((pair) => pair.filter((side) => typeof side === "string")),
    );
    const open = (side: Subtree): TrieNode =>
      typeof side === "string" ? nodeIn(nodes, side) : { entries: side };
    const split = (node: TrieNode): readonly Subtree[] => node.children ?? byDigit(node.entries, depth);
    level = level.flatMap(([left, right]) => {
      const [a, b] = [open(left), open(right)];
      if (a.entries !== undefined && b.entries !== undefined) {
        const [old, current] = [new Map(a.entries), new Map(b.entries)];
        for (const key of new Set([...old.keys(), ...current.keys()])) {
          if (old.get(key) !== current.get(key))
            differences.push({ before: old.get(key), after: current.get(key) });
        }
        return [];
      }
      const others = split(b);
      return split(a)
        .map((side, digit) => [side, others[digit] ?? EMPTY] as const)
        .filter(([one, other]) => one !== other);
    });
  }
  return differences;
}
