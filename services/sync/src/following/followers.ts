import { isUserId, MatrixError, RoomId, type UserId } from "@insula/protocol";
import { isMembershipChange, roomsOfUser } from "@insula/rooms";
import { followTyping } from "@insula/rooms/typing";
import { background, gauge, sharedLookup } from "@insula/runtime";
import type { LoggedChange } from "@insula/store";
import { countClients, perTenant, type Tenant } from "@insula/tenants";
import { AcquaintanceNews } from "./acquaintance-news.ts";
import { concernsAcquaintances, roomConcerned } from "./audiences.ts";

const followedUsers = gauge("sync_followed_users", "Users whose rooms are indexed for waking requests");

/** A user stays in the index between polls, so that a poll does not cost a step for each of their rooms. */
const LINGER_MS = 30_000;

/** However many requests a user holds open, they earn no more room in the caches than this many clients do. */
const MAX_CLIENTS = 10;

/** Otherwise one account could take every connection of the process, and the memory that goes with each. */
const MAX_WAITING = 100;

/** It is given the change, if that is one of an acquaintance. */
type Wake = (change?: LoggedChange) => void;

interface Follower {
  readonly requests: Set<Wake>;
  readonly wake: Wake;
  /** Every room that the user is in, and perhaps some that they have just left. */
  readonly rooms: Set<RoomId>;
  /** The rooms in which the user's membership has changed. Undefined stands for all. */
  unchecked: Set<RoomId> | undefined;
  readonly refresh: () => Promise<void>;
  readonly news: AcquaintanceNews;
  /** The most requests that have waited at once. */
  clients: number;
  expiry?: NodeJS.Timeout;
}

export interface Subscription {
  /** From when it resolves, every change that concerns the request wakes it. Some others may too. */
  ready(): Promise<void>;
  end(): void;
}

/** The index from user and room to waiting requests. */
class Followers {
  readonly #tenant: Tenant;
  readonly #users = new Map<string, Follower>();
  readonly #rooms = new Map<RoomId, Set<Wake>>();
  #hearsTyping = false;
  /** Resolves once each change so far has reached its user's acquaintances. */
  #spread: Promise<unknown> = Promise.resolve();

  constructor(tenant: Tenant) {
    this.#tenant = tenant;
    tenant.feed.listen({
      onChanges: (changes) => this.#onChanges(changes),
      onReset: () => {
        for (const follower of this.#users.values()) {
          follower.unchecked = undefined;
          follower.news.interrupt();
          follower.wake();
        }
      },
    });
  }

  /** `peeked` is a room to hear of besides the user's own. */
  subscribe(userId: UserId, wake: Wake, peeked?: RoomId): Subscription {
    const follower = this.#users.get(userId) ?? this.#follow(userId);
    if (follower.requests.size >= MAX_WAITING) {
      const message = `A user may have at most ${MAX_WAITING} requests waiting for news`;
      throw new MatrixError(429, "M_LIMIT_EXCEEDED", message, { retry_after_ms: 5000 });
    }
    clearTimeout(follower.expiry);
    follower.expiry = undefined;
    follower.requests.add(wake);
    if (follower.clients < Math.min(follower.requests.size, MAX_CLIENTS)) {
      follower.clients++;
      countClients(1);
    }
    if (peeked !== undefined) this.#enter(peeked, wake);
    return {
      ready: async () => {
        await this.#hearTyping();
        await follower.refresh();
      },
      end: () => {
        follower.requests.delete(wake);
        if (peeked !== undefined) this.#exit(peeked, wake);
        if (follower.requests.size > 0) return;
        follower.expiry = setTimeout(() => this.#drop(userId, follower), LINGER_MS).unref();
      },
    };
  }

  /** Undefined unless the user has been followed, in the same rooms, since then. */
  async acquaintanceNews(userId: UserId, since: number, upTo: number): Promise<LoggedChange[] | undefined> {
    if (!this.#users.has(userId)) return undefined;
    await this.#spread;
    return this.#users.get(userId)?.news.between(since, upTo);
  }

  #follow(userId: UserId): Follower {
    const follower: Follower = {
      requests: new Set(),
      wake(change) {
        if (change !== undefined) follower.news.add(change);
        for (const wake of follower.requests) wake();
      },
      news: new AcquaintanceNews(),
      rooms: new Set(),
      unchecked: undefined,
      clients: 0,
      refresh: sharedLookup(() => this.#checkRooms(userId, follower)),
    };
    this.#users.set(userId, follower);
    followedUsers.inc();
    return follower;
  }

  #drop(userId: UserId, follower: Follower): void {
    for (const roomId of follower.rooms) this.#exit(roomId, follower.wake);
    this.#users.delete(userId);
    countClients(-follower.clients);
    followedUsers.dec();
  }

  /** A membership that changes meanwhile wakes the user's requests, which then check again. */
  async #checkRooms(userId: UserId, follower: Follower): Promise<void> {
    const { unchecked } = follower;
    if (unchecked?.size === 0) return;
    follower.unchecked = new Set();
    const rooms = await roomsOfUser(this.#tenant, userId).catch((error: unknown) => {
      follower.unchecked = undefined;
      throw error;
    });
    for (const roomId of unchecked ?? [...follower.rooms, ...rooms.keys()]) {
      if (rooms.get(roomId)?.membership === "join") {
        follower.rooms.add(roomId);
        this.#enter(roomId, follower.wake);
      } else if (follower.rooms.delete(roomId)) this.#exit(roomId, follower.wake);
    }
    if (follower.unchecked?.size === 0) follower.news.resume(this.#tenant.feed.position);
  }

  #enter(roomId: RoomId, wake: Wake): void {
    this.#rooms.set(roomId, (this.#rooms.get(roomId) ?? new Set<Wake>()).add(wake));
  }

  #exit(roomId: RoomId, wake: Wake): void {
    const listeners = this.#rooms.get(roomId);
    if (listeners?.delete(wake) === true && listeners.size === 0) this.#rooms.delete(roomId);
  }

  #onChanges(changes: readonly LoggedChange[]): void {
    if (this.#users.size === 0) return;
    const { logger } = this.#tenant;
    for (const change of changes) {
      const { userId } = change;
      const follower = userId === undefined ? undefined : this.#users.get(userId);
      const isForAcquaintances = concernsAcquaintances(change);
      follower?.wake(isForAcquaintances ? change : undefined);
      if (follower !== undefined && isMembershipChange(change)) {
        follower.unchecked?.add(RoomId.parse(change.roomId));
        follower.news.interrupt();
      }
      if (isForAcquaintances && isUserId(userId)) {
        const waking = this.#wakeAcquaintances(userId, change);
        background(logger, "wake a user's acquaintances", waking);
        this.#spread = Promise.allSettled([this.#spread, waking]).then(() => undefined);
      }
    }
    for (const roomId of new Set(changes.map(roomConcerned))) if (roomId) this.#wakeRoom(roomId);
  }

  #wakeRoom(roomId: RoomId, change?: LoggedChange): void {
    this.#rooms.get(roomId)?.forEach((wake) => wake(change));
  }

  async #wakeAcquaintances(userId: UserId, change: LoggedChange): Promise<void> {
    const rooms = await roomsOfUser(this.#tenant, userId).catch((error: unknown) => {
      for (const { news } of this.#users.values()) news.lose(change);
      throw error;
    });
    for (const { roomId, membership } of rooms.values()) {
      if (membership === "join") this.#wakeRoom(roomId, change);
    }
  }

  async #hearTyping(): Promise<void> {
    if (this.#hearsTyping) return;
    const typists = await followTyping(this.#tenant);
    if (!this.#hearsTyping) typists.listen((roomId) => this.#wakeRoom(roomId));
    this.#hearsTyping = true;
  }
}

export const followersOf = perTenant((tenant) => new Followers(tenant));
