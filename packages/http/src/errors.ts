import { invalidParam, MatrixError } from "@insula/protocol";
import { type Logger, OverloadedError, UnavailableError } from "@insula/runtime";
import { UnknownSettingsError } from "@insula/tenants";
import { Reply } from "./reply.ts";

/** Ends a request from deep inside its handler, with a reply that is not a standard error. */
export class EarlyReply extends Error {
  readonly reply: Reply;

  constructor(reply: Reply) {
    super("The request was answered early");
    this.reply = reply;
  }
}

/** https://spec.matrix.org/v1.19/client-server-api/#standard-error-response */
export function errorReply(error: unknown, logger: Logger): Reply {
  if (error instanceof EarlyReply) return error.reply;
  const { status, errcode, message, extra } = toMatrixError(error, logger);
  const waitMs = extra["retry_after_ms"];
  const headers =
    typeof waitMs === "number" ? { "retry-after": String(Math.ceil(waitMs / 1000)) } : undefined;
  return Reply.json({ ...extra, errcode, error: message }, status, headers);
}

export function toMatrixError(error: unknown, logger: Logger): MatrixError {
  if (error instanceof MatrixError) return error;
  if (error instanceof URIError) return invalidParam("The path is not percent-encoded UTF-8");
  if (error instanceof OverloadedError) {
    return new MatrixError(429, "M_LIMIT_EXCEEDED", "The server is busy: try again shortly", {
      retry_after_ms: 1000,
    });
  }
  if (error instanceof UnavailableError) {
    logger.warn({ cause: error.message }, "a request could not be served");
    const message =
      error instanceof UnknownSettingsError ? error.message : "The server is unavailable: try again shortly";
    return new MatrixError(503, "M_UNKNOWN", message, { retry_after_ms: 1000 });
  }
  logger.error({ err: error }, "a request failed");
  return new MatrixError(500, "M_UNKNOWN", "Internal server error");
}
