import { parse as parseQuery } from "node:querystring";
import { MatrixError } from "@insula/protocol";
import { recordAdminAction } from "@insula/tenants";
import { accessTokenOf, callingService, missingToken } from "./credentials.ts";
import type { Authenticators, Endpoint, Exchange, Requester } from "./endpoint.ts";
import { limitTenant } from "./flooding.ts";
import { JsonBody } from "./json-body.ts";
import { limitRate } from "./rate-limit.ts";
import { Reply } from "./reply.ts";
import { refuseIfSuspended } from "./suspension.ts";
import { validate } from "./validation.ts";

interface Target {
  readonly params: object;
  readonly search: string;
}

/** Does what an endpoint's declaration asks for, and then calls its handler. */
export async function dispatch(
  endpoint: Endpoint,
  authenticators: Authenticators,
  exchange: Exchange,
  target: Target,
): Promise<Reply> {
  const body = new JsonBody(endpoint, exchange);
  try {
    return await answer(endpoint, authenticators, exchange, target, body);
  } finally {
    body.release?.();
  }
}

async function answer(
  endpoint: Endpoint,
  authenticators: Authenticators,
  exchange: Exchange,
  target: Target,
  body: JsonBody,
): Promise<Reply> {
  refuseIfSuspended(exchange.tenant, endpoint);
  const { requests_per_second: perSecond } = exchange.tenant.settings.quotas;
  if (perSecond !== undefined) await limitTenant(exchange.tenant, perSecond);
  const query = parseQuery(target.search);
  // A peer's signature covers the body. A client's body is read only once the client is known.
  const origin =
    endpoint.auth === "server"
      ? await supplied(authenticators.server?.(exchange, () => body.read()))
      : undefined;
  const requester = await authenticateUser(endpoint, authenticators, exchange);
  // An application service registers and signs in thousands of users from one address.
  if (endpoint.rateLimit !== undefined && !(endpoint.auth === "none" && callingService(exchange))) {
    await limitRate(exchange.tenant, endpoint.rateLimit, origin ?? requester ?? exchange.address);
  }

  const call: Parameters<Endpoint["handle"]>[0] & { body: unknown } = {
    requester,
    origin,
    params: endpoint.params && validate(endpoint.params, target.params, "path"),
    query: endpoint.query && validate(endpoint.query, query, "query"),
    body: undefined,
    // Last, because V8 makes a new hidden class for each object that begins with a spread and then grows.
    ...exchange,
  };
  try {
    call.body = endpoint.body && validate(endpoint.body, await body.read(requester), "body");
  } catch (error) {
    const isRefusal = error instanceof MatrixError && error.status === 400;
    const earlier = isRefusal ? await endpoint.earlierAnswer?.(call) : undefined;
    if (earlier === undefined) throw error;
    return Reply.json(earlier);
  }
  const result = await endpoint.handle(call);
  if (endpoint.auth === "admin" && endpoint.method !== "GET" && requester !== undefined) {
    const action = `${endpoint.method} ${[endpoint.path].flat()[0]}`;
    const details = { ...target.params, ...endpoint.audited?.(call.body) };
    await recordAdminAction(exchange.tenant, { actor: requester.userId, action, details });
  }
  return result instanceof Reply ? result : Reply.json(result);
}

async function authenticateUser(
  endpoint: Endpoint,
  authenticators: Authenticators,
  exchange: Exchange,
): Promise<Requester | undefined> {
  if (endpoint.auth === "none" || endpoint.auth === "server") return undefined;
  const token = accessTokenOf(exchange.request);
  if (token === undefined && endpoint.auth === "optional") return undefined;
  if (token === undefined) throw missingToken();
  const requester = await supplied(authenticators.user?.(exchange, token, endpoint));
  if (requester.isGuest && endpoint.auth === "user") {
    throw new MatrixError(403, "M_GUEST_ACCESS_FORBIDDEN", "Guests may not do this: register an account");
  }
  return requester;
}

function supplied<T>(authentication: Promise<T> | undefined): Promise<T> {
  return authentication ?? Promise.reject(new Error("The service has no authenticator for this endpoint"));
}
