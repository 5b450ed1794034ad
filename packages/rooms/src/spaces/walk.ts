import type { RoomId, ServerName } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { describeRooms } from "../directory/descriptions.ts";
import type { RoomSummary } from "../directory/summary.ts";
import { type Child, childrenOf, orderedChildren } from "./children.ts";
import { recallOrAsk } from "./remote.ts";

/** Rooms are looked up this many at a time, ahead of their turn. */
const LOOK_AHEAD = 50;
const MAX_LINKS = 20_000;
const REMOTE_BUDGET_MS = 15_000;

export interface WalkOptions {
  readonly suggestedOnly: boolean;
  readonly maxDepth: number;
  readonly isVisible: (summary: RoomSummary) => boolean;
}

export interface Visit {
  readonly summary: RoomSummary;
  readonly children: readonly Child[];
}

interface Pending {
  readonly roomId: RoomId;
  readonly via: readonly ServerName[];
  readonly depth: number;
  readonly parent?: Pending;
  /** Among its parent's children. */
  readonly index: number;
  /** What the server of its parent said of it, which saves asking. */
  readonly hearsay?: RoomSummary | "inaccessible";
}

interface Found {
  readonly summary: RoomSummary;
  readonly children: () => Promise<Child[]> | Child[];
  readonly hearsay?: ReadonlyMap<RoomId, Pending["hearsay"]>;
}

/** Goes through a space depth first, and comes to each room once. */
export class SpaceWalk {
  readonly #tenant: Tenant;
  readonly #options: WalkOptions;
  readonly #deadline: number;
  readonly #stack: Pending[];
  readonly #seen = new Set<RoomId>();
  readonly #found = new Map<RoomId, Found | undefined>();
  #links = 0;

  constructor(tenant: Tenant, root: Pick<Pending, "roomId" | "via">, options: WalkOptions) {
    this.#tenant = tenant;
    this.#options = options;
    this.#deadline = tenant.clock.now() + REMOTE_BUDGET_MS;
    this.#stack = [{ ...root, depth: 0, index: 0 }];
  }

  get isDone(): boolean {
    return this.#stack.length === 0 || this.#links > MAX_LINKS;
  }

  /** Other servers have had their time, and no more will be asked. */
  get isLate(): boolean {
    return this.#tenant.clock.now() > this.#deadline;
  }

  /** The way from the root to the next room: which child to take at each level. */
  get place(): number[] {
    const indexes: number[] = [];
    for (let room = this.#stack.at(-1); room?.parent !== undefined; room = room.parent)
      indexes.push(room.index);
    return indexes.toReversed();
  }

  /** Takes the next room. Gives undefined for one that is hidden or unknown, and does not go into it. */
  async step(): Promise<Visit | undefined> {
    const next = this.#stack.at(-1);
    if (next === undefined) return undefined;
    if (!this.#found.has(next.roomId)) await this.#lookAhead();
    this.#seen.add(next.roomId);
    const found = this.#found.get(next.roomId);
    const isShown = found !== undefined && this.#options.isVisible(found.summary);
    const children = isShown ? await found.children() : [];
    this.#links += children.length;
    if (next.depth < this.#options.maxDepth) {
      for (const [index, { roomId, via }] of [...children.entries()].toReversed()) {
        const hearsay = found?.hearsay?.get(roomId);
        this.#stack.push({ roomId, via, depth: next.depth + 1, parent: next, index, hearsay });
      }
    }
    this.#dropSeen();
    return isShown ? { summary: found.summary, children } : undefined;
  }

  #dropSeen(): void {
    this.#stack.length = this.#stack.findLastIndex(({ roomId }) => !this.#seen.has(roomId)) + 1;
  }

  async #lookAhead(): Promise<void> {
    const wanted = this.#stack.slice(-LOOK_AHEAD).filter(({ roomId }) => !this.#found.has(roomId));
    const local = await describeRooms(
      this.#tenant,
      wanted.map(({ roomId }) => roomId),
    );
    const find = async (pending: Pending): Promise<[RoomId, Found | undefined]> => {
      const room = local.get(pending.roomId);
      if (room === undefined) return [pending.roomId, await this.#findRemote(pending)];
      const children = (): Promise<Child[]> => childrenOf(this.#tenant, room, this.#options.suggestedOnly);
      return [pending.roomId, { summary: room.summary, children }];
    };
    for (const [roomId, found] of await Promise.all(wanted.map(find))) this.#found.set(roomId, found);
  }

  async #findRemote({ roomId, via, hearsay }: Pending): Promise<Found | undefined> {
    if (hearsay === "inaccessible") return undefined;
    if (hearsay !== undefined && hearsay.room_type !== "m.space")
      return { summary: hearsay, children: () => [] };
    const { suggestedOnly } = this.#options;
    const space = await recallOrAsk(this.#tenant, { roomId, via, suggestedOnly }, !this.isLate);
    if (space === undefined) return undefined;
    const { children_state: events, ...summary } = space.room;
    return {
      summary,
      children: () => orderedChildren(summary.room_type === "m.space" ? events : [], suggestedOnly),
      hearsay: new Map<RoomId, Pending["hearsay"]>([
        ...space.inaccessible_children.map((hidden) => [hidden, "inaccessible"] as const),
        ...space.children.map((child) => [child.room_id, child] as const),
      ]),
    };
  }
}
