import { setTimeout as sleep } from "node:timers/promises";
import { describeReply, send } from "../../support/http.ts";

/** After this a client gives up on a request and repeats it, although a paused replica may yet carry it out. */
const PATIENCE_MS = 6000;
const PAUSE_MS = 150;
/** The proxy's answer when a replica dies, and Insula's when something that it needs is away. */
const TRY_AGAIN = [502, 503];

/** A request of each service that needs a token, and nothing else. */
const WITH_TOKEN = {
  "client-api": "/_matrix/client/v3/account/whoami",
  sync: "/_matrix/client/v3/sync?timeout=0&set_presence=offline",
  media: "/_matrix/client/v1/media/config",
};

/** Makes requests as a careful client does, and keeps what went wrong. */
export class Caller {
  complaints = [];
  /** How many requests got each status. */
  statuses = {};
  hasGivenUp = false;
  #scene;

  constructor(scene) {
    this.#scene = scene;
  }

  complain(what) {
    this.complaints.push(what);
  }

  /** Repeats a request until it is answered. An answer that is not in `accepted` is a complaint, and is repeated too. */
  async insist(user, method, target, { accepted = [200], ...options } = {}) {
    for (;;) {
      const reply = await this.once(user, method, target, options);
      if (accepted.includes(reply?.status)) return reply;
      if (reply) this.complain(`${method} ${target} gave ${describeReply(reply)}`);
      if (this.hasGivenUp) throw new Error(`${method} ${target} was never answered`);
      await sleep(PAUSE_MS);
    }
  }

  /** Gives nothing if the request may be repeated. */
  async once({ server, token }, method, target, options) {
    const path = target.startsWith("/_") ? target : `/_matrix/client/v3${target}`;
    const reply = await this.#send(server.url, method, path, { token, ...options });
    return TRY_AGAIN.includes(reply?.status) ? undefined : reply;
  }

  /** Goes around the proxy to every replica that takes a token. Gives `[name, status]` for those that no fault touched. */
  async askEveryReplica({ server, token }, targets = WITH_TOKEN) {
    const asked = this.#scene.replicasOf(...Object.keys(targets));
    const options = { token, headers: { host: server.name } };
    const replies = await Promise.all(
      asked.map(({ port, services }) =>
        this.#send(`http://127.0.0.1:${port}`, "GET", targets[services[0]], options),
      ),
    );
    return asked.flatMap(({ name }, index) =>
      this.#scene.disturbed.has(name) ? [] : [[name, replies[index]]],
    );
  }

  async #send(origin, method, path, options) {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const reply = await send(origin, method, path, { ...options, signal }).catch((error) => {
      if (error.name === "SyntaxError") this.complain(`${method} ${path} gave broken JSON`);
    });
    const status = reply?.status ?? "no answer";
    this.statuses[status] = (this.statuses[status] ?? 0) + 1;
    return reply;
  }
}
