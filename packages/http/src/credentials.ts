// https://spec.matrix.org/v1.19/client-server-api/#using-access-tokens
import type { IncomingMessage } from "node:http";
import { type ParsedUrlQuery, parse as parseQuery } from "node:querystring";
import { MatrixError } from "@insula/protocol";
import { type ApplicationService, applicationServicesOf, serviceWithToken } from "@insula/tenants";
import type { Exchange } from "./endpoint.ts";

export function queryOf({ url = "" }: IncomingMessage): ParsedUrlQuery {
  const mark = url.indexOf("?");
  return parseQuery(mark === -1 ? "" : url.slice(mark + 1));
}

/** Undefined if none was sent. */
export function accessTokenOf(request: IncomingMessage): string | undefined {
  const token =
    /^bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1] ?? queryOf(request)["access_token"];
  if (Array.isArray(token)) throw missingToken();
  return token;
}

export function missingToken(): MatrixError {
  return new MatrixError(401, "M_MISSING_TOKEN", "This request needs an access token");
}

/** The application service whose token came with a request that needs none. */
export function callingService({ tenant, request }: Exchange): ApplicationService | undefined {
  const token = applicationServicesOf(tenant).length === 0 ? undefined : accessTokenOf(request);
  return token === undefined ? undefined : serviceWithToken(tenant, token);
}

export function requireCallingService(exchange: Exchange): ApplicationService {
  const service = callingService(exchange);
  if (service !== undefined) return service;
  if (accessTokenOf(exchange.request) === undefined) throw missingToken();
  throw new MatrixError(401, "M_UNKNOWN_TOKEN", "The access token is not an application service's");
}
