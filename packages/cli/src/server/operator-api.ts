import { Reply } from "@insula/http";
import { safeEqual } from "@insula/runtime";
import type { RequestHandler } from "express";
import type { Running } from "./ops.ts";

export const OPERATOR_API = "/_insula/operator/v1";

/** Checks the token. The API itself is loaded by its first request, because most processes never get one. */
export function operatorApi(token: string | undefined, running: () => Running | undefined): RequestHandler {
  let router: Promise<RequestHandler> | undefined;
  return async (request, response, next) => {
    const refuse = (status: number, errcode: string, error: string): unknown =>
      Reply.json({ errcode, error }, status, status === 401 ? { "www-authenticate": "Bearer" } : {}).send(
        response,
      );
    const given = /^bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
    if (token === undefined)
      return refuse(403, "M_FORBIDDEN", "The operator API is off: set INSULA_OPERATOR_TOKEN");
    if (given === undefined)
      return refuse(401, "M_MISSING_TOKEN", "Send INSULA_OPERATOR_TOKEN as a bearer token");
    if (!safeEqual(given, token)) return refuse(401, "M_UNKNOWN_TOKEN", "That is not INSULA_OPERATOR_TOKEN");
    const deployment = running();
    if (deployment === undefined)
      return refuse(503, "M_UNKNOWN", "The server is starting: try again shortly");
    router ??= import("@insula/operator").then(({ operatorRouter }) => operatorRouter(deployment));
    return (await router)(request, response, next);
  };
}
