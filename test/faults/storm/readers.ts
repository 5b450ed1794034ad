// Clients that follow rooms and their inbox, as real ones do. They repeat nothing and hide nothing.
import { path } from "../../support/index.ts";
import { listing, SlidingConnection } from "../../support/sliding-sync.ts";

const POLL_MS = 1000;
/** Short, so that an outage leaves a gap to fill. */
const TIMELINE_LIMIT = 5;

class Reader {
  /** Each room's events, in the order in which a user would have been shown them. */
  timelines = new Map();
  toDevice = [];

  constructor(caller, user) {
    Object.assign(this, { caller, user });
  }

  /** `isFresh` is for a timeline that starts a connection, and so may hold what an earlier one did. */
  async absorb(roomId, { events = [], limited, prev_batch: from }, isFresh) {
    const timeline = this.timelines.get(roomId) ?? [];
    this.timelines.set(roomId, timeline);
    const known = new Set(timeline.map(({ event_id }) => event_id));
    const isNew = ({ event_id }) => !known.has(event_id);
    const gap =
      limited && events.every(isNew) ? await readBack(this.caller, this.user, roomId, from, isNew) : [];
    for (const event of [...gap, ...(isFresh ? events.filter(isNew) : events)]) timeline.push(event);
  }
}

/** Pages back from a token, or from the end, for as long as `isNew` holds. Gives the oldest first. */
export async function readBack(caller, user, roomId, from, isNew = () => true) {
  const events = [];
  do {
    const query = { dir: "b", from, limit: 100 };
    const { body } = await caller.insist(user, "GET", path`/rooms/${roomId}/messages`, { query });
    for (const event of body.chunk) {
      if (!isNew(event)) return events.toReversed();
      events.push(event);
    }
    from = body.end;
  } while (from !== undefined);
  return events.toReversed();
}

export class SyncReader extends Reader {
  #since;

  async step() {
    const filter = { room: { timeline: { limit: TIMELINE_LIMIT } } };
    const query = { since: this.#since, timeout: POLL_MS, filter };
    const { body } = await this.caller.insist(this.user, "GET", "/sync", { query });
    for (const [roomId, { timeline = {} }] of Object.entries(body.rooms?.join ?? {}))
      await this.absorb(roomId, timeline);
    for (const event of body.to_device?.events ?? []) this.toDevice.push(event);
    this.#since = body.next_batch;
  }
}

export class SlidingReader extends Reader {
  #connection = new SlidingConnection(this.user, listing({ timeline_limit: TIMELINE_LIMIT }));
  #since;

  async step() {
    const connection = this.#connection;
    const extensions = { to_device: { enabled: true, since: this.#since } };
    const options = { ...connection.optionsFor({ timeout: POLL_MS, extensions }), accepted: [200, 400] };
    const { status, body } = await this.caller.insist(this.user, "POST", connection.target, options);
    connection.pos = body.pos;
    if (status === 400 && body.errcode !== "M_UNKNOWN_POS")
      this.caller.complain(`Sliding sync gave ${body.error}`);
    for (const [roomId, room] of Object.entries(body.rooms ?? {}))
      await this.absorb(roomId, { ...room, events: room.timeline }, room.initial);
    for (const event of body.extensions?.to_device?.events ?? []) this.toDevice.push(event);
    this.#since = body.extensions?.to_device?.next_batch ?? this.#since;
  }
}
