// https://spec.matrix.org/v1.19/application-service-api/#homeserver---application-service-api
import type { Egress } from "@insula/http";
import { isJsonObject, type Json, MatrixError, parseJson, stringAt } from "@insula/protocol";
import { type ApplicationService, applicationServicesOf, type Tenant } from "@insula/tenants";

export interface ServiceRequest {
  readonly method?: "PUT" | "POST";
  /** Below `/_matrix/app/v1`, with its query. */
  readonly path: string;
  /** What stood before the path in drafts of the API, if they had it. */
  readonly legacyPrefix?: string;
  readonly body?: string;
  readonly timeoutMs: number;
  readonly signal?: AbortSignal;
}

export interface ServiceReply {
  readonly ok: boolean;
  readonly status: number;
  readonly text: string;
  readonly json: Json | undefined;
}

const UNKNOWN_ROUTE = new Set([404, 405, 500, 501]);

/** The services that can be sent anything. */
export function listeningServices(tenant: Tenant): ApplicationService[] {
  return applicationServicesOf(tenant).filter(({ url }) => url !== undefined);
}

/** Throws an `EgressError` if the service does not answer. */
export async function askService(
  egress: Egress,
  service: ApplicationService,
  request: ServiceRequest,
): Promise<ServiceReply> {
  const reply = await send(egress, service, request, new URL(`${service.url}/_matrix/app/v1${request.path}`));
  // A Matrix error shows that the route is known, and is the service's answer.
  const errcode = isJsonObject(reply.json) ? stringAt(reply.json, "errcode") : undefined;
  const isUnknown = UNKNOWN_ROUTE.has(reply.status) && (errcode ?? "M_UNRECOGNIZED") === "M_UNRECOGNIZED";
  if (!isUnknown || request.legacyPrefix === undefined) return reply;

  // https://spec.matrix.org/v1.19/application-service-api/#legacy-routes
  const legacy = new URL(`${service.url}${request.legacyPrefix}${request.path}`);
  legacy.searchParams.set("access_token", service.hsToken);
  const second = await send(egress, service, request, legacy);
  return second.ok ? second : reply;
}

async function send(
  egress: Egress,
  { hsToken }: ApplicationService,
  { method, body, timeoutMs, signal }: ServiceRequest,
  url: URL,
): Promise<ServiceReply> {
  const headers = { authorization: `Bearer ${hsToken}`, ...(body && { "content-type": "application/json" }) };
  const { status, body: bytes } = await egress.request({ url, method, headers, body, timeoutMs, signal });
  return { ok: status >= 200 && status < 300, status, text: bytes.toString(), json: jsonIn(bytes) };
}

function jsonIn(bytes: Buffer): Json | undefined {
  try {
    return parseJson(bytes);
  } catch (error) {
    if (error instanceof MatrixError) return undefined;
    throw error;
  }
}
