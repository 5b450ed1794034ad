import { MatrixError, notFound } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { histogram, requestIdFrom, type Span, withinRequest } from "@insula/runtime";
import express, { type Express, type NextFunction, type Request, type Response, type Router } from "express";
import { dispatch } from "./dispatch.ts";
import type { Authenticators, Endpoint } from "./endpoint.ts";
import { errorReply } from "./errors.ts";
import { holdIfFlooding } from "./flooding.ts";
import type { Reply } from "./reply.ts";
import type { Service, ServiceContext } from "./service.ts";

const requestSeconds = histogram("http_request_seconds", "Time to answer a request", [
  "method",
  "route",
  "status",
]);

const MAX_HOST_LENGTH = 260;

export function createApp(context: ServiceContext, services: readonly Service[]): Express {
  const { settings, logger } = context.platform;
  const app = express();
  app.disable("etag").disable("x-powered-by").enable("case sensitive routing");
  app.set("query parser", false).set("trust proxy", [...settings.trustedProxies]);
  app.use(answerPreflight);

  const routes = new RoutersByPrefix();
  const paths = new RoutersByPrefix();
  for (const { endpoints, authenticators } of services) {
    for (const endpoint of endpoints) {
      const method = METHODS[endpoint.method];
      const handler = handlerFor(endpoint, authenticators, context);
      for (const prefix of endpoint.under) {
        routes.under(prefix)[method]([endpoint.path].flat(), handler);
        paths
          .under(prefix)
          .all([endpoint.path].flat(), unrecognised(405, "This path does not take that method"));
      }
    }
  }
  routes.mountOn(app);
  paths.mountOn(app);
  app.use(unrecognised(404, "This server has no such endpoint"));
  app.use((error: unknown, _request: Request, response: Response, _next: NextFunction) =>
    errorReply(error, logger).send(allowBrowsers(response)),
  );
  return app;
}

const METHODS = { GET: "get", POST: "post", PUT: "put", DELETE: "delete" } as const;

/** A request is compared only with the routes of its own prefix. */
class RoutersByPrefix {
  readonly #routers = new Map<string, Router>();

  under(prefix: string): Router {
    const router = this.#routers.get(prefix) ?? express.Router({ caseSensitive: true });
    this.#routers.set(prefix, router);
    return router;
  }

  mountOn(app: Express): void {
    for (const [prefix, router] of [...this.#routers].toSorted(([a], [b]) => b.length - a.length)) {
      app.use(prefix || "/", router);
    }
  }
}

/** https://spec.matrix.org/v1.19/client-server-api/#web-browser-clients */
function allowBrowsers(response: Response): Response {
  return response
    .setHeader("access-control-allow-origin", "*")
    .setHeader("access-control-allow-methods", "GET, HEAD, POST, PUT, DELETE, OPTIONS")
    .setHeader("access-control-allow-headers", "X-Requested-With, Content-Type, Authorization")
    .setHeader("access-control-expose-headers", "Retry-After");
}

function answerPreflight(request: Request, response: Response, next: NextFunction): void {
  if (request.method !== "OPTIONS") next();
  else allowBrowsers(response).writeHead(204, { "access-control-max-age": "86400" }).end();
}

function unrecognised(status: number, message: string): () => never {
  return () => {
    throw new MatrixError(status, "M_UNRECOGNIZED", message);
  };
}

function handlerFor(
  endpoint: Endpoint,
  authenticators: Authenticators,
  { platform, tenants, egress }: ServiceContext,
): (request: Request, response: Response) => Promise<void> {
  const route = String([endpoint.path].flat()[0]);
  const { method } = endpoint;
  const name = `${method} ${route}`;
  const answer = async (request: Request, response: Response, id: string, span?: Span): Promise<void> => {
    const stopTimer = requestSeconds.startTimer();
    let logger = platform.logger;
    let tenant: Tenant | undefined;
    let reply: Reply;
    try {
      const host = (request.host ?? "").slice(0, MAX_HOST_LENGTH);
      tenant = await tenants.byHost(host);
      if (tenant === undefined) throw notFound(`No server name is hosted at "${host}"`);
      logger = tenant.logger;
      const exchange = {
        tenant,
        request,
        egress,
        address: request.ip ?? "",
        hangUp: () => hangUpOf(response),
      };
      const queryAt = request.url.indexOf("?");
      const search = queryAt < 0 ? "" : request.url.slice(queryAt + 1);
      // Routers strip their prefix, but a signature covers the whole path.
      request.url = request.originalUrl;
      reply = await dispatch(endpoint, authenticators, exchange, { params: request.params, search });
    } catch (error) {
      reply = errorReply(error, logger.child({ method, route }));
      if (tenant !== undefined) await holdIfFlooding(tenant, error);
    }
    // Only now, so that a long-poll does not hold the headers while it waits.
    allowBrowsers(response).setHeader("x-request-id", id);
    if (platform.lifecycle.signal.aborted) response.setHeader("connection", "close");
    try {
      await reply.send(response);
    } catch (err) {
      logger.debug({ err, method, route }, "a reply was cut short");
      response.destroy();
    }
    span?.answered(response.statusCode);
    const labels = { method, route, status: response.statusCode };
    logger.debug({ ...labels, seconds: stopTimer(labels) }, "request");
  };
  return (request, response) => {
    const id = requestIdFrom(request.headers["x-request-id"]);
    return withinRequest(name, { id, traceparent: request.get("traceparent") }, (span) =>
      answer(request, response, id, span),
    );
  };
}

function hangUpOf(response: Response): AbortSignal {
  if (response.destroyed) return AbortSignal.abort();
  const controller = new AbortController();
  response.once("close", () => {
    if (!response.writableEnded) controller.abort();
  });
  return controller.signal;
}
