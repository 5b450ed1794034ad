// https://www.rfc-editor.org/rfc/rfc6749#section-5.2
import { type Endpoint, endpoint, type Exchange, limitRate, Reply, ROOT, toMatrixError } from "@insula/http";
import { readForm } from "@insula/http/pages";
import { MatrixError } from "@insula/protocol";
import type { RateLimitName } from "@insula/tenants";
import type { z } from "zod";
import { PATHS, requireOAuth } from "./offer.ts";

export class OAuthError extends MatrixError {
  readonly code: string;

  constructor(code: string, description: string, status = 400) {
    super(status, "M_UNKNOWN", description);
    this.code = code;
  }
}

/** An endpoint that clients POST to, and whose errors take OAuth's form, beside the `errcode` of any Matrix error. */
export function oauthEndpoint(
  path: string,
  rateLimit: RateLimitName,
  handle: (exchange: Exchange) => Promise<Reply | object>,
): Endpoint {
  return endpoint({
    method: "POST",
    path,
    under: ROOT,
    auth: "none",
    async handle(exchange) {
      const { tenant, address } = exchange;
      requireOAuth(tenant);
      try {
        await limitRate(tenant, rateLimit, address);
        return await handle(exchange);
      } catch (error) {
        return errorReply(toMatrixError(error, tenant.logger), path);
      }
    },
  });
}

function errorReply(error: MatrixError, path: string): Reply {
  const { status, errcode, message, extra } = error;
  const reply = (code: string, httpStatus: number, headers = {}): Reply =>
    Reply.json({ errcode, error: code, error_description: printable(message) }, httpStatus, headers);
  if (error instanceof OAuthError) return reply(error.code, status);
  const waitMs = extra["retry_after_ms"];
  if (typeof waitMs !== "number")
    return status < 500 ? reply("invalid_request", 400) : reply("server_error", 500);
  // A client takes any 4xx from a refresh to mean that it has been signed out.
  const busy = path === PATHS.token ? 503 : status;
  return reply("temporarily_unavailable", busy, { "retry-after": String(Math.ceil(waitMs / 1000)) });
}

/** The only characters that a description may hold. */
export function printable(description: string): string {
  return description.replaceAll('"', "'").replaceAll(/[^ -[\]-~]/g, "?");
}

export async function readParameters(exchange: Exchange): Promise<Record<string, string>> {
  const form = await readForm(exchange);
  if (new Set(form.keys()).size < form.size)
    throw new OAuthError("invalid_request", "A parameter is repeated");
  return Object.fromEntries([...form].filter(([, value]) => value !== ""));
}

export function parse<T>(schema: z.ZodType<T>, input: unknown, code = "invalid_request"): T {
  const { data, error } = schema.safeParse(input);
  if (error === undefined) return data;
  const { path = [], message } = error.issues[0] ?? {};
  throw new OAuthError(code, `${path.map(String).join(".") || "The request"}: ${message}`);
}
