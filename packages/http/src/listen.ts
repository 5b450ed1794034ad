import { once } from "node:events";
import { createServer, IncomingMessage, type Server, ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { describeError, hasCode, type Lifecycle, StartupError } from "@insula/runtime";
import type { Express } from "express";
import { serveWithinLimits } from "./connections.ts";

export interface Listener {
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
}

/** Longer than the idle time-outs of common proxies, so that they close first and never reuse a dead connection. */
const KEEP_ALIVE_MS = 95_000;
/** For an upload to arrive: Node's 5 minutes are too few for a video on a slow line. `readBody` allows far less. */
const REQUEST_MS = 60 * 60_000;
/** How long requests in flight have to finish when the process stops. */
const GRACE_MS = 8000;

/** Serves `app` until the process stops, and returns the port of each listener. */
export async function listen(
  app: Express,
  listeners: readonly Listener[],
  lifecycle: Lifecycle,
  maxConnections: number,
): Promise<number[]> {
  const options = { ...messageClassesFor(app), keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: REQUEST_MS };
  const ports: number[] = [];
  for (const { host, port, tls } of listeners) {
    try {
      const server = tls ? createTlsServer({ ...options, ...tls }) : createServer(options);
      serveWithinLimits(server, app, maxConnections);
      await once(server.listen({ host, port, backlog: 4096 }), "listening");
      lifecycle.onStop(`listener on port ${port}`, () => drain(server));
      const address = server.address();
      ports.push(typeof address === "object" && address !== null ? address.port : port);
    } catch (error) {
      const inUse = hasCode(error, "EADDRINUSE");
      throw new StartupError(
        `Cannot listen on ${host}:${port}: ${inUse ? "the port is in use" : describeError(error)}`,
      );
    }
  }
  return ports;
}

/**
 * Express swaps the prototype of every request and response, which is most of what it costs. Objects that are
 * born with the prototype that it wants are left alone.
 */
function messageClassesFor(app: Express): {
  IncomingMessage: typeof IncomingMessage;
  ServerResponse: typeof ServerResponse;
} {
  class AppRequest extends IncomingMessage {}
  class AppResponse<Request extends IncomingMessage> extends ServerResponse<Request> {}
  Object.setPrototypeOf(AppRequest.prototype, app.request);
  Object.setPrototypeOf(AppResponse.prototype, app.response);
  Object.assign(app, { request: AppRequest.prototype, response: AppResponse.prototype });
  return { IncomingMessage: AppRequest, ServerResponse: AppResponse };
}

async function drain(server: Server): Promise<void> {
  const closed = once(server.close(), "close");
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await closed;
  clearInterval(idle);
  clearTimeout(deadline);
}
