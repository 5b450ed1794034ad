import { topic } from "@insula/bus";
import type { TenantCache } from "@insula/cache";
import { background, counter, type Logger, sharedLookup, UnavailableError } from "@insula/runtime";
import { type LoggedChange, readLog, TenantAwayError, type TenantDb } from "@insula/store";
import { z } from "zod";
import type { TenantBus } from "./tenant-bus.ts";

/** Both are called synchronously, after `position` has moved, so a cache is never behind the feed. */
export interface FeedListener {
  /** Whole commits, in order, with no gaps. */
  onChanges(changes: readonly LoggedChange[]): void;
  /** Changes were missed: forget whatever was learnt from earlier ones. */
  onReset(): void;
}

/** A batch too large for the bus is announced by its head alone. */
export const changesTopic = topic(
  "changes",
  z.object({
    head: z.number(),
    changes: z.array(
      z.object({
        position: z.number(),
        kind: z.string(),
        roomId: z.string().optional(),
        userId: z.string().optional(),
        ref: z.number().optional(),
        key: z.string().optional(),
      }),
    ),
  }),
);

const gapReads = counter(
  "change_log_reads_total",
  "Times that a process read the log for changes it had not heard of",
);

/** Has every process forget all that it has cached of the tenant, as if it had missed changes. */
export const RESET_CHANGE = "reset";

const MAX_ANNOUNCED = 500;
const MAX_GAP = 10_000;

interface FeedSources {
  readonly db: TenantDb;
  readonly cache: TenantCache;
  readonly bus: TenantBus;
  readonly logger: Logger;
}

/** One process's place in one tenant's change log. The bus and the cache only make it quicker. */
export class ChangeFeed {
  readonly #sources: FeedSources;
  readonly #listeners: FeedListener[] = [];
  #position: number;
  #epoch: string | undefined;

  private constructor(sources: FeedSources, position: number) {
    this.#sources = sources;
    this.#position = position;
  }

  static async follow(sources: FeedSources): Promise<ChangeFeed> {
    const feed = new ChangeFeed(sources, (await readLog(sources.db, 0, 0)).head);
    await sources.bus.subscribe(changesTopic, ({ head, changes }) => {
      feed.#apply(changes);
      if (head > feed.#position)
        background(sources.logger, "fill a gap in the change log", unlessUnavailable(feed.#fill()));
    });
    return feed;
  }

  /** Everything up to here is committed, and every listener has heard of it. Never in the middle of a commit. */
  get position(): number {
    return this.#position;
  }

  listen(listener: FeedListener): void {
    this.#listeners.push(listener);
  }

  /** Afterwards the feed includes every write that was acknowledged, anywhere, before the call. */
  readonly catchUp = sharedLookup(async (): Promise<void> => {
    const { cache } = this.#sources;
    const head = await unlessUnavailable(cache.readHead());
    if (head !== undefined && head.epoch === this.#epoch && head.position <= this.#position) return;
    // A new epoch may have lost a head, but only of writes that committed before the read that follows.
    await this.#fill();
    this.#epoch = head?.epoch;
    // The cache is ahead of the database only if the database was restored from a back-up.
    if (head !== undefined && head.position > this.#position) await unlessUnavailable(cache.forgetHead());
  });

  /** For a head read from the database, which covers a writer that died between commit and announcement. */
  async reach(head: number): Promise<void> {
    if (head > this.#position) await this.#fill();
  }

  /**
   * Makes all up to `head` visible everywhere. It has committed, so this does not fail. A write with no changes
   * does so too: it may repeat one whose writer lost its connection before it could tell anyone.
   */
  async announce(changes: LoggedChange[], head: number): Promise<void> {
    const { bus, cache } = this.#sources;
    this.#apply(changes);
    if (changes.length > 0)
      bus.publish(changesTopic, { head, changes: changes.length > MAX_ANNOUNCED ? [] : changes });
    // Readers that cannot reach the cache either ask the database.
    await Promise.all([unlessUnavailable(cache.raiseHead(head)), unlessUnavailable(this.reach(head))]);
  }

  readonly #fill = sharedLookup(async (): Promise<void> => {
    const after = this.#position;
    gapReads.inc();
    const { db, cache } = this.#sources;
    const { head, changes } = await readLog(db, after, MAX_GAP).catch(async (error: unknown) => {
      if (error instanceof TenantAwayError) {
        db.close();
        // Reading the head creates it, and a tenant that was deleted must leave nothing in the cache.
        await unlessUnavailable(cache.forgetHead());
      }
      throw error;
    });
    if (changes.length === head - after) return this.#apply(changes);
    if (head > after && head <= this.#position) return;
    this.#position = head;
    this.#tell((listener) => listener.onReset());
  });

  #apply(changes: readonly LoggedChange[]): void {
    const known = this.#position + 1 - (changes[0]?.position ?? Infinity);
    if (known < 0 || known >= changes.length) return;
    const fresh = known === 0 ? changes : changes.slice(known);
    this.#position += fresh.length;
    this.#tell((listener) => listener.onChanges(fresh));
    if (fresh.some(({ kind }) => kind === RESET_CHANGE)) this.#tell((listener) => listener.onReset());
  }

  #tell(call: (listener: FeedListener) => void): void {
    for (const listener of this.#listeners) {
      try {
        call(listener);
      } catch (err) {
        this.#sources.logger.error({ err }, "a listener to the change log failed");
      }
    }
  }
}

/** For what is only an optimisation, or may be lost: gives undefined when its back end is down. */
export async function unlessUnavailable<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof UnavailableError) return undefined;
    throw error;
  }
}
