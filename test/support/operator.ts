import { randomUUID } from "node:crypto";
import { Homeserver } from "./homeserver.ts";
import { describeReply, send } from "./http.ts";

/** The operator API of a deployment, on the ops port of one replica. */
export function operatorOf({ replicas, env }, service = "client-api") {
  const { opsUrl } = replicas.find(({ services }) => services.includes(service));
  const request = (method, target, options = {}) =>
    send(opsUrl, method, `/_insula/operator/v1${target}`, { token: env.INSULA_OPERATOR_TOKEN, ...options });

  async function ok(method, target, options) {
    const reply = await request(method, target, options);
    if (reply.status >= 300) throw new Error(`${method} ${target} gave ${describeReply(reply)}`);
    return reply.body;
  }

  return {
    request,
    get: (target, query) => ok("GET", target, { query }),
    put: (target, body) => ok("PUT", target, { body }),
    post: (target, body, query) => ok("POST", target, { body, query }),
    delete: (target, query) => ok("DELETE", target, { query }),
  };
}

export function newServerName() {
  return `${randomUUID().slice(0, 13)}.test`;
}

/** A tenant as the clients of one replica see it, with no proxy between. */
export function throughReplica({ port }, name) {
  const server = new Homeserver().pointAt({ name, url: `http://127.0.0.1:${port}` });
  const request = server.request.bind(server);
  server.request = (method, target, options) =>
    request(method, target, { ...options, headers: { host: name } });
  return server;
}
