import type { RoomId } from "@insula/protocol";
import type { LoggedChange } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { concernsAcquaintances, roomConcerned } from "./audiences.ts";

/** Consecutive changes, indexed by whom they concern. */
interface Block {
  readonly first: number;
  readonly last: number;
  readonly byRoom: Map<RoomId, LoggedChange[]>;
  readonly byUser: Map<string, LoggedChange[]>;
  readonly forAcquaintances: LoggedChange[];
}

interface RoomSet {
  readonly size: number;
  has(roomId: RoomId): boolean;
  keys(): Iterable<RoomId>;
}

const BLOCK_SIZE = 1024;
/** Further back than this, the data rows give the quicker answer. */
const MAX_BLOCKS = 128;

const blockNumber = (position: number): number => Math.floor(position / BLOCK_SIZE);

const blocks = localCache<Block>({
  share: 0.1,
  perClient: 2000,
  sizeOf: ({ first, last }) => 500 + 400 * (last - first + 1),
  onChange(change, cache) {
    const { position, userId } = change;
    const block = cache.peek(blockNumber(position)) ?? emptyBlock(position);
    const roomId = roomConcerned(change);
    if (roomId !== undefined) append(block.byRoom, roomId, change);
    if (userId !== undefined) append(block.byUser, userId, change);
    if (concernsAcquaintances(change)) block.forAcquaintances.push(change);
    cache.set(blockNumber(position), { ...block, last: position });
  },
});

function emptyBlock(first: number): Block {
  return { first, last: first, byRoom: new Map(), byUser: new Map(), forAcquaintances: [] };
}

function append<Key>(index: Map<Key, LoggedChange[]>, key: Key, change: LoggedChange): void {
  const changes = index.get(key);
  if (changes === undefined) index.set(key, [change]);
  else changes.push(change);
}

/** The changes after one position and up to another, from memory. Every list is in order. */
export class RecentChanges {
  readonly #blocks: readonly Block[];
  readonly #since: number;
  readonly #upTo: number;

  private constructor(held: readonly Block[], since: number, upTo: number) {
    this.#blocks = held;
    this.#since = since;
    this.#upTo = upTo;
  }

  /** Makes this process remember the tenant's changes from now on. */
  static keep(tenant: Tenant): void {
    blocks(tenant);
  }

  /** Undefined if this process does not hold them all. */
  static between(tenant: Tenant, since: number, upTo: number): RecentChanges | undefined {
    const held: Block[] = [];
    if (upTo - since > MAX_BLOCKS * BLOCK_SIZE) return undefined;
    for (let next = since + 1; next <= upTo;) {
      const block = blocks(tenant).peek(blockNumber(next));
      if (block === undefined || block.first > next || block.last < next) return undefined;
      held.push(block);
      next = block.last + 1;
    }
    return new RecentChanges(held, since, upTo);
  }

  ofUser(userId: string): LoggedChange[] {
    return this.#blocks.flatMap(({ byUser }) => this.#within(byUser.get(userId)));
  }

  /** Undefined if there are more than `limit`. */
  forAcquaintances(limit: number): LoggedChange[] | undefined {
    let found: LoggedChange[] = [];
    for (const { forAcquaintances } of this.#blocks) {
      found = found.concat(this.#within(forAcquaintances));
      if (found.length > limit) return undefined;
    }
    return found;
  }

  /** Only the rooms that changed. It looks through those or through `rooms`, whichever are fewer. */
  inRooms(rooms: RoomSet): Map<RoomId, LoggedChange[]> {
    const found = new Map<RoomId, LoggedChange[]>();
    for (const { byRoom } of this.#blocks) {
      const [few, many] = byRoom.size < rooms.size ? [byRoom, rooms] : [rooms, byRoom];
      for (const roomId of few.keys()) {
        if (!many.has(roomId)) continue;
        for (const change of this.#within(byRoom.get(roomId))) append(found, roomId, change);
      }
    }
    return found;
  }

  /** Searches from the end, where most clients are. */
  #within(changes: readonly LoggedChange[] = []): LoggedChange[] {
    return changes.slice(
      changes.findLastIndex(({ position }) => position <= this.#since) + 1,
      changes.findLastIndex(({ position }) => position <= this.#upTo) + 1,
    );
  }
}
