import { forbidden, type RoomId, type RoomVersion } from "@insula/protocol";
import { OverloadedError, UnavailableError } from "@insula/runtime";
import { ConflictError } from "@insula/store";
import { perTenant, type Tenant } from "@insula/tenants";
import { cachedRooms, findRoom, type Room } from "../room.ts";
import { RoomGraph } from "../state/graph.ts";
import { EMPTY } from "../state/trie-node.ts";
import { commitDrafts } from "./commit.ts";
import { RoomDraft } from "./draft.ts";
import { type Opinion, Postponement } from "./postponement.ts";

interface Operation {
  readonly createAs: RoomVersion | undefined;
  readonly opinions: readonly Opinion[];
  /** Gives the function that answers the caller, to be called once the draft has committed. */
  readonly run: (draft: RoomDraft) => Promise<() => void>;
  readonly reject: (error: unknown) => void;
}

interface WriteOptions {
  readonly createAs?: RoomVersion;
  /** If false, a `Postponement` is thrown to the caller. */
  readonly mayWait?: boolean;
}

const MAX_BATCH = 64;
const MAX_WAITING = 2000;
const MAX_ATTEMPTS = 20;
const MAX_POSTPONEMENTS = 100;

const writers = perTenant(() => new Map<RoomId, RoomWriter>());

/**
 * The one way into a room. `work` may run more than once, so it must change nothing but its draft, and must
 * not wait for another server or for another write: it throws a `Postponement` instead. If it throws, none of
 * its draft is kept.
 * With `createAs`, a room that is not known starts empty, in that version.
 */
export async function writeRoom<T>(
  tenant: Tenant,
  roomId: RoomId,
  work: (draft: RoomDraft) => Promise<T>,
  options: WriteOptions = {},
): Promise<T> {
  const opinions: Opinion[] = [];
  for (let postponements = 0; postponements < MAX_POSTPONEMENTS; postponements++) {
    try {
      return await enqueue(tenant, roomId, work, { createAs: options.createAs, opinions });
    } catch (error) {
      if (!(error instanceof Postponement) || options.mayWait === false) throw error;
      const opinion = await error.wait();
      if (opinion) opinions.push(opinion);
    }
  }
  throw new OverloadedError("The write was put off too many times");
}

function enqueue<T>(
  tenant: Tenant,
  roomId: RoomId,
  work: (draft: RoomDraft) => Promise<T>,
  { createAs, opinions }: Pick<Operation, "createAs" | "opinions">,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const run = async (draft: RoomDraft): Promise<() => void> => {
      const result = await work(draft);
      return () => resolve(result);
    };
    const active = writers(tenant);
    const writer = active.get(roomId) ?? new RoomWriter(tenant, roomId);
    if (writer.waiting.length >= MAX_WAITING)
      throw new OverloadedError("Too many writes are waiting for this room");
    writer.waiting.push({ createAs, opinions, run, reject });
    if (active.has(roomId)) return;
    active.set(roomId, writer);
    void writer.drain(() => active.delete(roomId));
  });
}

/** Chains the operations that wait for one room, and commits them together. */
class RoomWriter {
  readonly waiting: Operation[] = [];
  readonly #tenant: Tenant;
  readonly #roomId: RoomId;
  /** Another process is writing here too, so we take turns instead of racing it. */
  #contended = false;

  constructor(tenant: Tenant, roomId: RoomId) {
    this.#tenant = tenant;
    this.#roomId = roomId;
  }

  async drain(onIdle: () => void): Promise<void> {
    while (this.waiting.length > 0) await this.#write(this.waiting.splice(0, MAX_BATCH));
    onIdle();
  }

  async #write(batch: Operation[]): Promise<void> {
    try {
      if (!this.#contended && (await this.#attempt(batch))) return;
      await this.#tenant.db.withLock(this.#roomId, () => this.#takeTurn(batch));
    } catch (error) {
      if (batch.length === 1 || error instanceof UnavailableError || error instanceof OverloadedError) {
        for (const { reject } of batch) reject(error);
      } else {
        // The database refused one of them, and the others must not fail for it.
        for (const operation of batch) await this.#write([operation]);
      }
    }
  }

  async #takeTurn(batch: Operation[]): Promise<void> {
    const cache = cachedRooms(this.#tenant);
    const believed = cache.peek(this.#roomId)?.revision;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      cache.delete(this.#roomId);
      this.#contended = (await findRoom(this.#tenant, this.#roomId))?.revision !== believed;
      if (await this.#attempt(batch)) return;
    }
    throw new OverloadedError("The room is too busy");
  }

  /** Says false, having answered no one, if the room changed meanwhile. */
  async #attempt(batch: Operation[]): Promise<boolean> {
    const tenant = this.#tenant;
    let room = await findRoom(tenant, this.#roomId);
    // A room that was read afresh may be ahead of the feed, and so of what is cached of its events.
    await tenant.feed.reach(room?.position ?? 0);
    const nid = room?.nid ?? (await tenant.db.nextId());
    const graph = new RoomGraph(tenant, nid);
    const drafts: RoomDraft[] = [];
    const answers: (() => void)[] = [];
    for (const { createAs, opinions, run, reject } of batch) {
      try {
        const draft = new RoomDraft(tenant, room ?? this.#emptyRoom(nid, createAs), graph.branch(), opinions);
        answers.push(await run(draft));
        draft.graph.keep();
        drafts.push(draft);
        room = draft.room;
      } catch (error) {
        answers.push(() => reject(error));
      }
    }
    try {
      if (room !== undefined) await commitDrafts(tenant, room, graph, drafts);
    } catch (error) {
      if (error instanceof ConflictError) return false;
      throw error;
    }
    for (const answer of answers) answer();
    return true;
  }

  #emptyRoom(nid: number, version: RoomVersion | undefined): Room {
    if (version === undefined) throw forbidden("You are not in that room, and this server does not know it");
    return {
      nid,
      roomId: this.#roomId,
      version,
      revision: 0,
      position: 0,
      stateRoot: EMPTY,
      joinedCount: 0,
      extremities: [],
      isPartial: false,
    };
  }
}
