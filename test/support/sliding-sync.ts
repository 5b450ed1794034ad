export const DEPLOYED = "/_matrix/client/unstable/org.matrix.simplified_msc3575/sync";
export const V4 = "/_matrix/client/v4/sync";

const PATIENCE_MS = 15_000;

/** One sliding-sync connection. `body` is sent with every request, under whatever a call gives. */
export class SlidingConnection {
  pos: string | undefined;

  constructor(user, body = {}, target = DEPLOYED) {
    Object.assign(this, { user, body, target });
  }

  /** Puts `pos`, `timeout` and `set_presence` where the dialect has them. */
  optionsFor(overrides) {
    const all = { pos: this.pos, ...this.body, ...overrides };
    const { pos, timeout, set_presence, ...body } = all;
    const { token } = this.user;
    return this.target === V4 ? { token, body: all } : { token, body, query: { pos, timeout, set_presence } };
  }

  /** Gives the whole response, and acts as if it had been lost. */
  request(overrides) {
    return this.user.server.request("POST", this.target, this.optionsFor(overrides));
  }

  async sync(overrides) {
    const reply = await this.user.server.ok("POST", this.target, this.optionsFor(overrides));
    this.pos = reply.pos;
    return { lists: {}, rooms: {}, extensions: {}, ...reply };
  }

  /** Gives the first reply for which `predicate` gives something true. */
  async until(predicate, overrides) {
    const deadline = Date.now() + PATIENCE_MS;
    let reply;
    while (Date.now() < deadline) {
      reply = await this.sync({ timeout: Math.max(deadline - Date.now(), 0), ...overrides });
      if (predicate(reply)) return reply;
    }
    throw new Error(`No reply satisfied ${predicate}. The last: ${JSON.stringify(reply).slice(0, 4000)}`);
  }
}

/** A request in the deployed dialect with one list, `all`. */
export function listing(list = {}) {
  return { lists: { all: { ranges: [[0, 99]], timeline_limit: 1, required_state: [], ...list } } };
}

/** The same in the accepted dialect. */
export function listingV4(list = {}) {
  return { lists: { all: { range: [0, 99], timeline_limit: 1, required_state: {}, ...list } } };
}

export const roomIdsIn = (reply) => Object.keys(reply.rooms).toSorted();

export const stateKeysIn = (room) =>
  (room.required_state ?? []).map(({ type, state_key }) => `${type} ${state_key}`.trim()).toSorted();
