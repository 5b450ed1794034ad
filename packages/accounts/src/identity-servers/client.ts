// The homeserver as a client of any identity server, the tenant's own included.
import { call } from "@insula/bus";
import { EgressError, type Exchange } from "@insula/http";
import {
  isJsonObject,
  isServerName,
  type Json,
  type JsonObject,
  MatrixError,
  parseJson,
  signJson,
  stringAt,
  stringifyJson,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

export const IDENTITY_V2 = "/_matrix/identity/v2";

/** Long enough for the identity server to send an email. */
const TIMEOUT_MS = 30_000;
const MAX_REPLY_BYTES = 32 * 1024;

export type Outbound = Pick<Exchange, "tenant" | "egress">;

/** An `id_server`: a host, with an optional port and path. */
export const IdentityServer = z
  .string()
  .max(255)
  .transform((typed) => typed.replace(/\/$/, ""))
  .refine((idServer) => {
    const [host, ...segments] = idServer.split("/");
    const isPlain = segments.every((segment) => /^[\w~-][\w.~-]*$/.test(segment));
    return isServerName(host) && isPlain && URL.canParse(`https://${idServer}`);
  }, "expected a host name, with an optional port and path but no scheme");

/**
 * A request to the tenant's own service, which so needs no certificate and no route from inside to its public
 * address. One without a token is taken as signed by the homeserver.
 */
export const identityCall = call({
  name: "ask-identity-service",
  request: z.object({
    method: z.string(),
    path: z.string(),
    input: z.string(),
    token: z.string().optional(),
  }),
  reply: z.string(),
  timeoutMs: TIMEOUT_MS,
});

export function isOwnIdentityServer(tenant: Tenant, idServer: string): boolean {
  const names = [tenant.publicUrl.replace(/^https?:\/\//, ""), ...tenant.hosts];
  const isNamed = names.some((name) => name.toLowerCase() === idServer.toLowerCase());
  return isNamed && tenant.settings.identity !== undefined;
}

/** These would not make a client think that its homeserver had signed it out, or wanted something of it. */
const PASSED_ON = new Set([
  "M_EMAIL_SEND_ERROR",
  "M_FORBIDDEN",
  "M_INVALID_ADDRESS",
  "M_INVALID_EMAIL",
  "M_INVALID_PARAM",
  "M_INVALID_PEPPER",
  "M_LIMIT_EXCEEDED",
  "M_NO_VALID_SESSION",
  "M_NOT_FOUND",
  "M_SESSION_EXPIRED",
  "M_SESSION_NOT_VALIDATED",
  "M_TERMS_NOT_SIGNED",
  "M_THREEPID_IN_USE",
  "M_UNAUTHORIZED",
  "M_UNRECOGNIZED",
]);

/** An identity server refused, could not be reached, or answered nonsense. It may be shown to a client as it is. */
export class IdentityServerError extends MatrixError {
  /** Undefined if there was no answer. */
  readonly answer: Answer | undefined;

  constructor(idServer: string, fault: string, answer?: Answer) {
    const errcode = stringAt(answer?.body, "errcode") ?? "";
    const status = answer?.status === 401 ? 403 : (answer?.status ?? 502);
    const lacksEndpoint = status === 404 && errcode === "M_UNRECOGNIZED";
    const passedOn = [400, 403, 404, 429].includes(status) && PASSED_ON.has(errcode) && !lacksEndpoint;
    const wait = answer?.body?.retry_after_ms;
    super(
      passedOn ? status : 502,
      passedOn ? errcode : "M_UNKNOWN",
      `The identity server ${idServer} ${fault}`.slice(0, 500),
      { retry_after_ms: status === 429 && typeof wait === "number" && wait >= 0 ? wait : undefined },
    );
    this.answer = answer;
  }
}

interface Answer {
  readonly status: number;
  readonly body: JsonObject | undefined;
}

type Question =
  | { readonly path: string; readonly query: Readonly<Record<string, string>>; readonly token?: string }
  /** With no token, the homeserver signs it. */
  | { readonly path: string; readonly body: JsonObject; readonly token?: string };

/** `path` is below `IDENTITY_V2`. Throws `IdentityServerError` for anything but a 200 of that shape. */
export async function askIdentityServer<T>(
  outbound: Outbound,
  idServer: string,
  question: Question,
  schema: z.ZodType<T>,
): Promise<T> {
  const answer = isOwnIdentityServer(outbound.tenant, idServer)
    ? await askOwn(outbound.tenant, question)
    : await askOther(outbound, idServer, question);
  return readAnswer(idServer, answer, schema);
}

/** For a URL that an identity server gave. */
export async function fetchFromIdentityServer<T>(
  outbound: Outbound,
  url: URL,
  schema: z.ZodType<T>,
): Promise<T> {
  return readAnswer(url.host, await exchange(outbound, url, {}), schema);
}

function readAnswer<T>(idServer: string, answer: Answer, schema: z.ZodType<T>): T {
  if (answer.status !== 200) {
    const fault = `answered: ${stringAt(answer.body, "error") ?? answer.status}`;
    throw new IdentityServerError(idServer, fault, answer);
  }
  const parsed = schema.safeParse(answer.body);
  if (!parsed.success) throw new IdentityServerError(idServer, "gave a malformed answer");
  return parsed.data;
}

async function askOwn(tenant: Tenant, question: Question): Promise<Answer> {
  const [method, input] = "body" in question ? ["POST", question.body] : ["GET", question.query];
  const { path, token } = question;
  try {
    const reply = await tenant.bus.request(identityCall, {
      method,
      path,
      token,
      input: stringifyJson(input),
    });
    return { status: 200, body: objectIn(reply) };
  } catch (error) {
    if (!(error instanceof MatrixError)) throw error;
    return { status: error.status, body: { ...error.extra, errcode: error.errcode, error: error.message } };
  }
}

function askOther(outbound: Outbound, idServer: string, question: Question): Promise<Answer> {
  const uri = IDENTITY_V2 + question.path;
  const url = new URL(`https://${idServer}${uri}`);
  const bearer = question.token === undefined ? undefined : `Bearer ${question.token}`;
  if ("body" in question) {
    const authorization = bearer ?? signatureFor(outbound.tenant, idServer, uri, question.body);
    return exchange(outbound, url, { authorization, "content-type": "application/json" }, question.body);
  }
  url.search = new URLSearchParams(question.query).toString();
  return exchange(outbound, url, bearer === undefined ? {} : { authorization: bearer });
}

/** Identity servers expect `destination_is`, so that the signature is of no use as a federation request. */
function signatureFor(
  { serverName, signingKey }: Tenant,
  idServer: string,
  uri: string,
  content: Json,
): string {
  const request = { method: "POST", uri, origin: serverName, destination_is: idServer, content };
  const signature = signJson(request, serverName, signingKey).signatures[serverName]?.[signingKey.keyId];
  return `X-Matrix origin="${serverName}",key="${signingKey.keyId}",sig="${signature}",destination="${idServer}"`;
}

async function exchange(
  { tenant, egress }: Outbound,
  url: URL,
  headers: Readonly<Record<string, string>>,
  body?: JsonObject,
): Promise<Answer> {
  try {
    const reply = await egress.request({
      url,
      headers,
      ...(body && { method: "POST", body: stringifyJson(body) }),
      timeoutMs: TIMEOUT_MS,
      maxBytes: MAX_REPLY_BYTES,
      signal: tenant.stopping,
    });
    return { status: reply.status, body: objectIn(reply.body) };
  } catch (error) {
    if (!(error instanceof EgressError)) throw error;
    // The cause would tell a client about our network.
    tenant.logger.debug({ idServer: url.host, cause: error.message }, "could not reach an identity server");
    throw new IdentityServerError(url.host, "could not be reached, or did not answer properly");
  }
}

function objectIn(text: string | Uint8Array): JsonObject | undefined {
  try {
    const json = parseJson(text);
    return isJsonObject(json) ? json : undefined;
  } catch (error) {
    if (error instanceof MatrixError) return undefined;
    throw error;
  }
}
