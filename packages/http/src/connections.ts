// Bounds what a client can hold by the way that it uses its connections.

import type { IncomingMessage, RequestListener, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { counter } from "@insula/runtime";

const dropped = counter("http_connections_dropped_total", "Connections that were closed for a limit", [
  "reason",
]);

/** Node would run any number of pipelined requests at once, and one connection could be a flood of long-polls. */
const MAX_PIPELINED = 16;
/** How long the rest of a body is read and discarded after the reply. Closing at once could lose the reply. */
const LINGER_MS = 30_000;

const pipelined = new WeakMap<Socket, number>();

export function serveWithinLimits(server: Server, app: RequestListener, maxConnections: number): void {
  server.maxConnections = maxConnections;
  server.on("drop", () => dropped.inc({ reason: "too many" }));
  server.on("request", (request, response) => {
    // A response has no socket while it waits for those before it.
    if (response.socket === null && !joinPipeline(request.socket, response)) return;
    response.on("finish", () => {
      if (!request.complete) linger(request);
    });
    app(request, response);
  });
}

function joinPipeline(socket: Socket, response: ServerResponse): boolean {
  const count = (change: number): void => void pipelined.set(socket, (pipelined.get(socket) ?? 0) + change);
  if (pipelined.get(socket) === MAX_PIPELINED) {
    drop(socket, "pipelining");
    return false;
  }
  count(1);
  response.once("socket", () => count(-1));
  return true;
}

function linger(request: IncomingMessage): void {
  const { socket } = request;
  const timer = setTimeout(() => {
    if (!request.complete) drop(socket, "unfinished body");
  }, LINGER_MS).unref();
  request.once("end", () => clearTimeout(timer));
}

function drop(socket: Socket, reason: string): void {
  if (!socket.destroyed) dropped.inc({ reason });
  socket.destroy();
}
