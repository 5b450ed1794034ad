import { describeReply, send } from "./http.ts";
import { checkAgainstSpec } from "./spec-check.ts";
import { User } from "./user.ts";

/** One server name, as its clients see it. */
export class Homeserver {
  name: string;
  url: string;
  tlsUrl: string;
  isSynapse = false;
  /** Changes the given tenant settings and keeps the others. Insula only. */
  configure: (settings: object) => Promise<void>;
  deployment;
  #unnamedUsers = 0;
  #suffix = "";

  /** `suffix` keeps user names apart on a server that outlives the test. */
  pointAt({ suffix = "", ...address }) {
    this.#suffix = suffix;
    return Object.assign(this, address);
  }

  /** Options: `body`, `query`, `headers`, `token`, `signal`. */
  async request(method, path, options) {
    const target = /^\/([_.]|$)/.test(path) ? path : `/_matrix/client/v3${path}`;
    const origin = this.isSynapse && /^\/_matrix\/(federation|key)\//.test(target) ? this.tlsUrl : this.url;
    const reply = await send(origin, method, target, options);
    if (!this.isSynapse) await checkAgainstSpec(method, target, reply);
    return reply;
  }

  /** Returns the body of a 200, and throws otherwise. */
  async ok(method, path, options) {
    const reply = await this.request(method, path, options);
    if (reply.status !== 200) throw new Error(`${method} ${path} gave ${describeReply(reply)}`);
    return reply.body;
  }

  /** `extra` is added to the request's body. */
  async register(name = `user${++this.#unnamedUsers}`, extra = {}) {
    const username = name + this.#suffix;
    const body = { username, password: `password of ${username}`, auth: { type: "m.login.dummy" }, ...extra };
    return new User(this, await this.ok("POST", "/register", { body }), body.password);
  }

  async login(user, password, extra = {}) {
    const body = { type: "m.login.password", identifier: { type: "m.id.user", user }, password, ...extra };
    return new User(this, await this.ok("POST", "/login", { body }), password);
  }
}
