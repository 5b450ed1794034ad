import { parse as parseQuery } from "node:querystring";
import { errorReply, readBody, Reply, validate } from "@insula/http";
import { type Json, MatrixError, parseJson, stringifyJson } from "@insula/protocol";
import { Router, type NextFunction, type Request, type Response } from "express";
import type { Operator } from "../operator.ts";
import { describeApi } from "./openapi.ts";
import type { Operation } from "./operation.ts";
import { OPERATIONS } from "./operations.ts";

const METHODS = { GET: "get", POST: "post", PUT: "put", DELETE: "delete" } as const;
const MAX_BODY_BYTES = 4 * 1024 * 1024;

/** The operator API, for requests whose token has been checked. */
export function operatorRouter(deployment: Omit<Operator, "actor">): Router {
  const { logger } = deployment.platform;
  const router = Router({ caseSensitive: true });
  router.get("/openapi.json", (request, response) => response.json(describeApi(request.baseUrl)));
  for (const operation of Object.values(OPERATIONS)) {
    router[METHODS[operation.method]](operation.path, async (request, response) => {
      const operator = { ...deployment, actor: `API, from ${request.socket.remoteAddress}` };
      const result = await operation.run(operator, await inputOf(operation, request));
      try {
        await (operation.respond?.(result) ?? Reply.json(result)).send(response);
      } catch (err) {
        logger.warn({ err, route: operation.path }, "a reply to the operator was cut short");
        response.destroy();
      }
    });
  }
  router.all([...new Set(Object.values(OPERATIONS).map(({ path }) => path))], () => {
    throw new MatrixError(405, "M_UNRECOGNIZED", "This path does not take that method");
  });
  router.use(() => {
    throw new MatrixError(404, "M_UNRECOGNIZED", "The operator API has no such route: see its openapi.json");
  });
  router.use((error: unknown, _request: Request, response: Response, _next: NextFunction) =>
    errorReply(error, logger).send(response),
  );
  return router;
}

async function inputOf({ params, query, body }: Operation, request: Request): Promise<object> {
  const search = request.url.slice(`${request.url}?`.indexOf("?") + 1);
  const bytes = body && (await readBody(request, MAX_BODY_BYTES));
  return {
    request,
    params: params && validate(params, request.params, "path"),
    query: query && validate(query, parseQuery(search), "query"),
    body: body && validate(body, bytes?.length ? withPlainNumbers(parseJson(bytes)) : {}, "body"),
  };
}

/** The parser keeps the spelling of a number such as 0.5, for signatures. A setting needs only its value. */
function withPlainNumbers(json: Json): unknown {
  return JSON.parse(stringifyJson(json));
}
