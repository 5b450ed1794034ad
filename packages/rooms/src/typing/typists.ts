import type { RoomId, UserId } from "@insula/protocol";
import { perTenant, type Tenant } from "@insula/tenants";
import { LINGER_MS, loadNotices, type Notice, typingTopic } from "./notices.ts";

/** Bounds how long a lost bus message, or a flushed cache, keeps replicas in disagreement. */
const RELOAD_AFTER_MS = 2000;

interface RoomTypists {
  readonly until: Map<UserId, number>;
  timer?: NodeJS.Timeout;
  /** Who was typing when the listeners were last told. */
  announced?: string;
}

/** One process's view of who is typing. Notices end by the clock, so no writer has to outlive them. */
export class Typists {
  readonly #tenant: Tenant;
  readonly #rooms = new Map<RoomId, RoomTypists>();
  readonly #listeners: ((roomId: RoomId) => void)[] = [];
  #subscription: Promise<void> | undefined;
  #loading: Promise<void> | undefined;
  #loadedAt = -Infinity;
  #heardWhileLoading: Notice[] = [];

  constructor(tenant: Tenant) {
    this.#tenant = tenant;
  }

  /** The rooms in which someone is typing, or lately was. */
  get rooms(): ReadonlyMap<RoomId, unknown> {
    return this.#rooms;
  }

  /** Sorted. */
  typingIn(roomId: RoomId): UserId[] {
    const now = this.#tenant.clock.now();
    const notices = [...(this.#rooms.get(roomId)?.until ?? [])];
    return notices.flatMap(([userId, until]) => (until > now ? [userId] : [])).toSorted();
  }

  /** For as long as the tenant is in memory: call it once for each tenant, not for each request. */
  listen(onChange: (roomId: RoomId) => void): void {
    this.#listeners.push(onChange);
  }

  async refresh(): Promise<void> {
    if (this.#tenant.clock.now() - this.#loadedAt < RELOAD_AFTER_MS) return;
    await (this.#loading ??= this.#load().finally(() => {
      this.#loading = undefined;
      this.#heardWhileLoading = [];
    }));
  }

  async #load(): Promise<void> {
    await (this.#subscription ??= this.#tenant.bus.subscribe(typingTopic, (notice) => {
      if (this.#loading !== undefined) this.#heardWhileLoading.push(notice);
      this.#note(notice);
      this.#review(notice.roomId);
    }));
    const stored = await loadNotices(this.#tenant);
    this.#loadedAt = this.#tenant.clock.now();
    if (stored === undefined) return;
    for (const room of this.#rooms.values()) room.until.clear();
    for (const notice of [...stored, ...this.#heardWhileLoading]) this.#note(notice);
    for (const roomId of this.#rooms.keys()) this.#review(roomId);
  }

  #note({ roomId, userId, until }: Notice): void {
    if (until + LINGER_MS <= this.#tenant.clock.now()) return;
    const room = this.#rooms.get(roomId) ?? { until: new Map<UserId, number>() };
    room.until.set(userId, until);
    this.#rooms.set(roomId, room);
  }

  /** Forgets old notices, tells the listeners of a change, and comes back when the next notice ends. */
  #review(roomId: RoomId): void {
    const room = this.#rooms.get(roomId);
    if (room === undefined) return;
    const now = this.#tenant.clock.now();
    let next = Infinity;
    for (const [userId, until] of room.until) {
      if (until + LINGER_MS <= now) room.until.delete(userId);
      else next = Math.min(next, until > now ? until : until + LINGER_MS);
    }
    clearTimeout(room.timer);
    if (room.until.size === 0) this.#rooms.delete(roomId);
    else room.timer = setTimeout(() => this.#review(roomId), next - now).unref();

    const typing = this.typingIn(roomId).join("\0");
    if (typing === room.announced) return;
    room.announced = typing;
    for (const listener of this.#listeners) listener(roomId);
  }
}

const typistsOf = perTenant((tenant) => new Typists(tenant));

/** Call it for each request. It gives the same object each time, and reads the cache at most every 2 seconds. */
export async function followTyping(tenant: Tenant): Promise<Typists> {
  const typists = typistsOf(tenant);
  await typists.refresh();
  return typists;
}
