import { createHash } from "node:crypto";
import { z } from "zod";

export const MEMBER = "m.room.member";
const MAX_NAMED = 200;
const MAX_TEXT = 8192;

/** Null matches anything. */
export type Pattern = readonly [type: string | null, stateKey: string | null];

export interface StateRule {
  readonly include: readonly Pattern[];
  readonly exclude: readonly Pattern[];
  /** With it, a member is included only by name, or because the timeline needs them. */
  readonly lazyMembers: boolean;
}

const Patterns = z.array(z.tuple([z.string().nullable(), z.string().nullable()]));
const Rules = z.array(z.object({ include: Patterns, exclude: Patterns, lazyMembers: z.boolean() }));

export function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, 8);
}

/** State keys by type. */
type Index = Map<string | null, Set<string | null>>;

function indexOf(patterns: readonly Pattern[]): Index {
  const index: Index = new Map();
  for (const [type, stateKey] of patterns)
    index.set(type, (index.get(type) ?? new Set<string | null>()).add(stateKey));
  return index;
}

function has(index: Index, type: string, stateKey: string | null): boolean {
  return index.get(type)?.has(stateKey) === true || index.get(null)?.has(stateKey) === true;
}

interface IndexedRule {
  readonly text: string;
  readonly digest: string;
  readonly include: Index;
  readonly exclude: Index;
  readonly lazyMembers: boolean;
}

/** A rule may be part of many combinations. */
const indexed = new WeakMap<StateRule, IndexedRule>();

function indexRule(rule: StateRule): IndexedRule {
  const known = indexed.get(rule);
  if (known !== undefined) return known;
  const { include, exclude, lazyMembers } = rule;
  const text = JSON.stringify({ include, exclude, lazyMembers });
  const made = {
    text,
    digest: digestOf(text),
    include: indexOf(include),
    exclude: indexOf(exclude),
    lazyMembers,
  };
  indexed.set(rule, made);
  return made;
}

/** Undefined, which stands for any, if there are so many that reading all and then filtering costs less. */
function ifFew(lists: readonly Iterable<string | null>[]): (string | null)[] | undefined {
  const all = new Set<string | null>();
  for (const list of lists) {
    for (const item of list) all.add(item);
    if (all.size > MAX_NAMED) return undefined;
  }
  return [...all];
}

/** The state that any of some rules asks for. */
export class RequiredState {
  readonly digest: string;
  readonly lazyMembers: boolean;
  readonly #rules: readonly IndexedRule[];

  constructor(rules: readonly StateRule[]) {
    const byDigest = new Map(rules.map(indexRule).map((rule) => [rule.digest, rule]));
    this.#rules = [...byDigest.values()];
    this.digest = digestOf([...byDigest.keys()].toSorted().join());
    this.lazyMembers = rules.some(({ lazyMembers }) => lazyMembers);
  }

  static parse(text: string): RequiredState {
    return new RequiredState(Rules.parse(JSON.parse(text)));
  }

  /** For `parse`. Undefined if it is too long to keep: widening it then sends again what the client has. */
  toText(): string | undefined {
    const length = this.#rules.reduce((sum, { text }) => sum + text.length, 0);
    return length > MAX_TEXT ? undefined : `[${this.#rules.map(({ text }) => text).join()}]`;
  }

  /** It leaves out the members that are loaded lazily. */
  matches(type: string, stateKey: string): boolean {
    return this.#rules.some(({ include, exclude, lazyMembers }) => {
      if (has(exclude, type, stateKey) || has(exclude, type, null)) return false;
      return has(include, type, stateKey) || (has(include, type, null) && !(lazyMembers && type === MEMBER));
    });
  }

  /** Whether it is plain that `other` matches all that this does. */
  isWithin(other: RequiredState): boolean {
    return this.#rules.every(({ digest }) => other.#rules.some((rule) => rule.digest === digest));
  }

  /** The types that it may match. Undefined stands for any. */
  types(): string[] | undefined {
    const types = ifFew(this.#rules.map(({ include }) => include.keys()));
    return types?.every((type) => type !== null) === true ? types : undefined;
  }

  /** The members that it may match. Undefined stands for any. */
  members(): string[] | undefined {
    const takesAll = ({ include, exclude, lazyMembers }: IndexedRule): boolean =>
      !lazyMembers && has(include, MEMBER, null) && !has(exclude, MEMBER, null);
    if (this.#rules.some(takesAll)) return undefined;
    const keys = ifFew(
      this.#rules.flatMap(({ include }) => [include.get(MEMBER) ?? [], include.get(null) ?? []]),
    );
    return keys?.flatMap((key) => (key?.startsWith("@") === true ? key : []));
  }
}
