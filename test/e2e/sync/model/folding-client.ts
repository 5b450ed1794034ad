import { path } from "../../../support/index.ts";
import { keyOf } from "./room-model.ts";

/** A client that keeps only what /v3/sync tells it, and fills gaps with /messages. It removes no duplicates. */
export class FoldingClient {
  /** By room id: `section`, `state` (event ids by key), `history` (event ids) and the last timeline's `senders`. */
  rooms = new Map();
  since;

  constructor(user, { limit, stateAfter = false, lazy = false }) {
    Object.assign(this, { user, stateAfter, lazy });
    this.filter = { room: { include_leave: true, timeline: { limit }, state: { lazy_load_members: lazy } } };
  }

  async sync(timeout = 0) {
    const { since, filter, stateAfter } = this;
    const reply = await this.user.sync({ since, filter, timeout, use_state_after: stateAfter });
    for (const [section, rooms] of Object.entries(reply.rooms ?? {})) {
      for (const [roomId, update] of Object.entries(rooms)) await this.#fold(roomId, section, update);
    }
    this.since = reply.next_batch;
  }

  async #fold(roomId, section, { timeline, state, state_after }) {
    const room = this.rooms.get(roomId) ?? { history: [] };
    const wasJoined = room.section === "join";
    this.rooms.set(roomId, Object.assign(room, { section }));
    if (timeline === undefined) return;

    if (!wasJoined) room.state = {};
    for (const event of this.stateAfter ? state_after.events : [...state.events, ...timeline.events]) {
      if (event.state_key !== undefined) room.state[keyOf(event)] = event.event_id;
    }
    if (timeline.limited) {
      const gap = await pageBack(this.user, roomId, timeline.prev_batch, wasJoined ? this.since : undefined);
      room.history = wasJoined ? [...room.history, ...gap] : gap;
    }
    room.history.push(...timeline.events.map(({ event_id }) => event_id));
    room.senders = timeline.events.map(({ sender }) => sender);
  }
}

/** The ids of the events between two tokens, oldest first. */
export async function pageBack(user, roomId, from, to) {
  const query = { dir: "b", from, to, limit: 25 };
  const { status, body } = await user.request("GET", path`/rooms/${roomId}/messages`, { query });
  // Someone who has never been in the room may not page through it.
  if (status === 403) return [];
  const earlier = body.end === undefined ? [] : await pageBack(user, roomId, body.end, to);
  return [...earlier, ...body.chunk.map(({ event_id }) => event_id).toReversed()];
}
