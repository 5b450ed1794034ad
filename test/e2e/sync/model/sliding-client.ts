import { describeReply, send } from "../../../support/http.ts";
import { SlidingConnection, V4 } from "../../../support/sliding-sync.ts";
import { pageBack } from "./folding-client.ts";
import { keyOf } from "./room-model.ts";

const SECTIONS = { join: "join", invite: "invite", leave: "leave", ban: "leave" };
const isMember = (key) => key.startsWith("m.room.member ");

/**
 * A client that keeps only what sliding sync tells it, in the form that `FoldingClient` has. It sends each request to
 * a random replica, changes its mind about what it wants, and loses a third of the replies.
 */
export class SlidingClient {
  rooms = new Map();
  /** What the last request that was answered asked for, and the `count` that it got. */
  config = { last: 0, limit: 1, lazy: true };
  count;
  #connection;
  #pick;

  constructor(user, target, pick) {
    this.user = user;
    this.#pick = pick;
    const extensions = { account_data: { enabled: true } };
    this.#connection = new SlidingConnection(user, { conn_id: crypto.randomUUID(), extensions }, target);
  }

  get lazy() {
    return this.config.lazy;
  }

  /** `fixed` holds what is not to be left to chance. */
  async sync(timeout = 0, fixed = {}) {
    const pick = this.#pick;
    const changes = [{}, {}, { last: pick([0, 1, 2]) }, { limit: pick([1, 2, 3, 8]) }, { lazy: !this.lazy }];
    const config = { ...this.config, ...pick(changes), ...fixed };
    const reply = await this.#request({ lists: { all: this.#listOf(config) }, timeout });
    if (pick([true, false, false])) return this.sync(timeout, fixed);

    [this.config, this.count, this.#connection.pos] = [config, reply.lists.all.count, reply.pos];
    for (const [roomId, update] of Object.entries(reply.rooms)) await this.#fold(roomId, update, reply.pos);
  }

  async #request(body) {
    const { deployment, name } = this.user.server;
    const { port } = this.#pick(deployment.replicas.filter(({ services }) => services.includes("sync")));
    const options = { ...this.#connection.optionsFor(body), headers: { host: name } };
    const reply = await send(`http://127.0.0.1:${port}`, "POST", this.#connection.target, options);
    if (reply.status !== 200) throw new Error(describeReply(reply));
    return reply.body;
  }

  #listOf({ last, limit: timeline_limit, lazy }) {
    if (this.#connection.target === V4) {
      const include = [{}, { type: "m.room.member", state_key: this.user.userId }];
      return { range: [0, last], timeline_limit, required_state: { include, lazy_members: lazy } };
    }
    const members = (lazy ? ["$LAZY", "$ME"] : ["*"]).map((key) => ["m.room.member", key]);
    return {
      ranges: [[0, last]],
      timeline_limit,
      required_state: [["*", ""], ["com.example.state", "*"], ...members],
    };
  }

  async #fold(roomId, update, pos) {
    const { initial, limited, prev_batch, timeline = [], required_state = [] } = update;
    const room = initial ? { state: {}, history: [] } : this.rooms.get(roomId);
    this.rooms.set(roomId, room);
    const ownKey = keyOf({ type: "m.room.member", state_key: this.user.userId });
    if (limited && this.lazy) {
      for (const key of Object.keys(room.state)) if (isMember(key) && key !== ownKey) delete room.state[key];
    }
    for (const event of required_state) room.state[keyOf(event)] = event.event_id;
    const own = required_state.find((event) => keyOf(event) === ownKey)?.content.membership;
    room.section = SECTIONS[update.membership ?? (update.invite_state ? "invite" : own)] ?? room.section;

    const isExpanded = update.expanded_timeline ?? update.unstable_expanded_timeline;
    if (isExpanded) room.history = [];
    if (limited)
      room.history.push(
        ...(await pageBack(this.user, roomId, prev_batch, isExpanded ? undefined : room.pos)),
      );
    room.history.push(...timeline.map(({ event_id }) => event_id));
    Object.assign(room, { pos, senders: timeline.map(({ sender }) => sender) });
  }
}
