import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import { pipeline } from "node:stream";
import { ROUTES } from "../../packages/cli/src/routes.ts";
import { selfSignedCertificate } from "./certificate.ts";

/** A reverse proxy that routes as `insula routes` says, and takes a service's replicas in turn. */
export async function startProxy({ replicas, port, tlsPort }) {
  const agent = new http.Agent({ keepAlive: true });
  const turns = new Map();

  let isReachable = true;

  function route(request, response) {
    if (request.socket.encrypted && !isReachable) return void request.socket.destroy();
    const { service } = ROUTES.find(({ prefix }) => request.url.startsWith(prefix)) ?? ROUTES.at(-1);
    const serving = replicas.filter(({ services }) => services.includes(service));
    const turn = (turns.get(service) ?? 0) % serving.length;
    turns.set(service, turn + 1);
    forward(request, response, [...serving.slice(turn), ...serving.slice(0, turn)], agent);
  }

  const servers = [
    http.createServer({ keepAliveTimeout: 0 }, route).listen(port, "127.0.0.1"),
    https
      .createServer({ ...selfSignedCertificate(), keepAliveTimeout: 0 }, route)
      .listen(tlsPort, "127.0.0.1"),
  ];
  await Promise.all(servers.map((server) => once(server, "listening")));
  return {
    /** Whether the TLS port, which other servers use, answers. */
    setReachable: (reachable) => void (isReachable = reachable),
    close() {
      for (const server of servers) server.close().closeAllConnections();
      agent.destroy();
    },
  };
}

/** Like nginx, moves on to the next replica if nothing was sent yet, or if the request is a GET. */
function forward(request, response, [replica, ...others], agent) {
  if (!replica)
    return void response.writeHead(502, { "content-type": "text/plain" }).end("No replica answered");
  const { method, url: path } = request;
  const { connection, ...headers } = request.headers;
  if (request.socket.encrypted) headers["x-forwarded-proto"] = "https";
  const upstream = http.request({ host: "127.0.0.1", port: replica.port, method, path, headers, agent });
  let sent = false;
  const sendBody = () => {
    sent = true;
    request.pipe(upstream);
  };
  upstream.on("socket", (socket) => (socket.connecting ? socket.once("connect", sendBody) : sendBody()));
  upstream.on("response", (reply) => {
    const { "keep-alive": _, ...replyHeaders } = reply.headers;
    // Unpiped first, or the upstream's closing would pause the rest of a refused body, and block the client's connection.
    pipeline(reply, response.writeHead(reply.statusCode, replyHeaders), () =>
      request.unpipe(upstream).resume(),
    );
  });
  upstream.on("error", () => {
    if (response.headersSent || response.destroyed) return;
    response.off("close", abandon);
    forward(request, response, !sent || method === "GET" ? others : [], agent);
  });
  function abandon() {
    if (!response.writableFinished || !upstream.writableEnded) upstream.destroy();
  }
  response.on("close", abandon);
}
