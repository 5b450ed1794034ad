// A connection is a hash in the shared cache. Each field is one version of its state, and never changes: the
// difference from the version before, or now and then the whole. A `pos` names a version, so a reply that was lost
// leaves only a branch that nothing continues, and a replica may keep any version that it has read.
import type { Requester } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { DAY_MS, randomString } from "@insula/runtime";
import { localCache, type Tenant } from "@insula/tenants";
import type { Connection } from "./connection.ts";
import { decode, type Difference, EMPTY, encode, merge, type State } from "./state.ts";

const TTL_MS = 7 * DAY_MS;
const MAX_CONNECTIONS = 8;
const MAX_CHAIN = 32;
/** Replies to one `pos` that the client may yet turn out to have received. */
const MAX_BRANCHES = 4;
const MAX_ROOMS = 20_000;

export interface Version {
  readonly id: string;
  readonly state: State;
  /** The fields that it is made of, and how many rooms they hold in all. */
  readonly chain: readonly string[];
  readonly weight: number;
}

/** The version of each connection that this process saw last. */
const lastSeen = localCache<Version>({
  share: 0.06,
  perClient: 20_000,
  sizeOf: ({ state }) =>
    [...state.configs.values()].reduce((sum, { length }) => sum + length, 1500 + 350 * state.rooms.size),
});

export function unknownPos(): MatrixError {
  return new MatrixError(400, "M_UNKNOWN_POS", "This connection has expired: start again without a pos");
}

/** An id is `<depth>.<time>.<random>`, with the time at which its request began. */
const depthOf = (id: string): number => Number.parseInt(id, 10);
const timeOf = (id: string): number => Number.parseInt(id.split(".")[1] ?? "", 36);

/** For one request, and made when that begins. */
export class ConnectionStore {
  readonly #tenant: Tenant;
  readonly #deviceKey: string;
  readonly #name: string;
  readonly #beganAt: number;

  constructor(tenant: Tenant, { userId, deviceId }: Requester, name: string) {
    this.#tenant = tenant;
    this.#deviceKey = `sliding:${JSON.stringify([userId, deviceId])}`;
    this.#name = name;
    this.#beganAt = Math.floor(tenant.clock.now());
  }

  get #key(): string {
    return this.#keyOf(this.#name);
  }

  #keyOf(name: string): string {
    return `${this.#deviceKey}:${name}`;
  }

  /** Reads only the differences that this process lacks. */
  async load(id: string): Promise<Version> {
    const stored = await this.#tenant.cache.fieldNames(this.#key);
    if (!stored.includes(id)) throw unknownPos();
    const known = lastSeen(this.#tenant).peek(this.#key);
    if (known?.id === id) return known;
    const earlier = stored.filter((other) => other === id || depthOf(other) < depthOf(id));
    const missing = earlier.filter((other) => !known?.chain.includes(other));
    const version = (await this.#read(id, missing, known)) ?? (await this.#read(id, earlier, undefined));
    if (version === undefined || version.state.rooms.size > MAX_ROOMS) throw unknownPos();
    lastSeen(this.#tenant).set(this.#key, version);
    return version;
  }

  async #read(
    id: string,
    fields: readonly string[],
    known: Version | undefined,
  ): Promise<Version | undefined> {
    const texts = await this.#tenant.cache.pickFields(this.#key, fields);
    const steps = new Map<string, Difference>();
    let at: string | undefined = id;
    while (at !== undefined && at !== known?.id) {
      const text = texts.get(at);
      const step: Difference | undefined = text === undefined ? undefined : decode(text);
      if (step === undefined) return undefined;
      steps.set(at, step);
      at = step.parent;
    }
    const base = at === undefined ? undefined : known;
    const differences = [...steps.values()].toReversed();
    return {
      id,
      state: merge(base?.state ?? EMPTY, differences),
      chain: [...(base?.chain ?? []), ...steps.keys()],
      weight: differences.reduce((sum, { rooms }) => sum + rooms.size, base?.weight ?? 0),
    };
  }

  /** Gives the id for the reply's `pos`. A connection that has not changed is written only to keep it alive. */
  async save(parent: Version | undefined, { changes, hasChanged }: Connection): Promise<string> {
    const { cache, clock } = this.#tenant;
    const now = clock.now();
    if (parent !== undefined && !hasChanged && now - timeOf(parent.id) < DAY_MS) return parent.id;
    const [stored] = await Promise.all([cache.fieldNames(this.#key), parent ? undefined : this.#makeRoom()]);
    if (parent !== undefined && !stored.includes(parent.id)) throw unknownPos();

    const depth = parent === undefined ? 0 : depthOf(parent.id) + 1;
    const id = `${depth}.${this.#beganAt.toString(36)}.${randomString(8)}`;
    const state = merge(parent?.state ?? EMPTY, [changes]);
    const weight = (parent?.weight ?? 0) + changes.rooms.size;
    const isWhole =
      parent === undefined || parent.chain.length >= MAX_CHAIN || weight > 2 * state.rooms.size + 100;
    const text = encode(isWhole ? state : { ...changes, parent: parent.id });
    await Promise.all([
      cache.setField(this.#key, id, text, TTL_MS),
      cache.setField(this.#deviceKey, this.#name, String(now), TTL_MS),
      ...obsolete(stored, id, parent).map((field) => cache.deleteField(this.#key, field)),
    ]);
    const made = isWhole
      ? { chain: [id], weight: state.rooms.size }
      : { chain: [...parent.chain, id], weight };
    lastSeen(this.#tenant).set(this.#key, { id, state, ...made });
    return id;
  }

  /** Ends the device's connections that changed longest ago. */
  async #makeRoom(): Promise<void> {
    const { cache } = this.#tenant;
    const surplus = [...(await cache.fields(this.#deviceKey))]
      .filter(([name]) => name !== this.#name)
      .toSorted(([, a], [, b]) => Number(b) - Number(a))
      .slice(MAX_CONNECTIONS - 1);
    await Promise.all(
      surplus.flatMap(([name]) => [
        cache.delete(this.#keyOf(name)),
        cache.deleteField(this.#deviceKey, name),
      ]),
    );
  }
}

/**
 * Once the client has shown that it has `parent`, it needs nothing else from before. What is deeper stays, since
 * this request may be one that the client gave up on long ago; but a new start ends all that went before it. For the
 * same reason, what a later request has made is not ended, and the branches that stay are those that began last.
 */
function obsolete(stored: readonly string[], made: string, parent: Version | undefined): string[] {
  const depth = depthOf(made);
  const branches = stored.filter((id) => depthOf(id) === depth).toSorted((a, b) => timeOf(b) - timeOf(a));
  const others = stored.filter((id) =>
    parent === undefined ? depthOf(id) > depth : depthOf(id) < depth && !parent.chain.includes(id),
  );
  return [...others.filter((id) => timeOf(id) <= timeOf(made)), ...branches.slice(MAX_BRANCHES - 1)];
}
