import { EgressError, type OutboundRequest } from "@insula/http";
import {
  isJsonObject,
  type Json,
  MAX_SIGNED_DEPTH,
  parseJson,
  type ServerName,
  stringAt,
  stringifyJson,
} from "@insula/protocol";
import type { z } from "zod";
import type { Federation } from "../context.ts";
import { locateServer } from "../discovery/locate.ts";
import { unlessRefused } from "../events/refusals.ts";
import { PeerError } from "./errors.ts";
import { federatesWith } from "./peer-lists.ts";
import { signRequest } from "./x-matrix.ts";

type QueryValue = string | number | boolean;

export interface PeerRequest {
  /** The default is GET. */
  readonly method?: "GET" | "POST" | "PUT";
  /** The whole path, already percent-encoded: see `v1` and `v2`. */
  readonly path: string;
  readonly query?: Readonly<Record<string, QueryValue | readonly QueryValue[] | undefined>>;
  readonly body?: Json;
  /** The defaults are 10 seconds and 1 MB. */
  readonly timeoutMs?: number;
  readonly maxBytes?: number;
  /** The default is the process's own stop. */
  readonly signal?: AbortSignal;
  /** The reply holds events, each of which is checked for nesting by itself so that it fails alone. */
  readonly holdsEvents?: boolean;
}

function under(prefix: string): (parts: TemplateStringsArray, ...segments: string[]) => string {
  return (parts, ...segments) => prefix + String.raw(parts, ...segments.map(encodeURIComponent));
}

/** Tags for a path of the federation API, which percent-encode their arguments. */
export const v1 = under("/_matrix/federation/v1");
export const v2 = under("/_matrix/federation/v2");

/** Sends a signed request and parses the answer. Throws `PeerError` for anything but a 200 of that shape. */
export async function askServer<T>(
  federation: Federation,
  destination: ServerName,
  request: PeerRequest,
  schema: z.ZodType<T>,
): Promise<T> {
  const { status, body } = await requestServer(federation, destination, request, (signed) =>
    federation.egress.request(signed),
  );
  const maxDepth = request.holdsEvents === true ? MAX_SIGNED_DEPTH : undefined;
  const json = unlessRefused(() => parseJson(body, { maxDepth }));
  if (status !== 200) throw refusalOf(destination, status, json);
  const parsed = schema.safeParse(json);
  if (!parsed.success) throw new PeerError(`${destination} gave a malformed answer`);
  return parsed.data;
}

/** Signs a request for `send`, and gives whatever comes back. Throws `PeerError` if nothing does. */
export async function requestServer<T>(
  federation: Federation,
  destination: ServerName,
  { method = "GET", path, query = {}, body, timeoutMs, maxBytes, signal }: PeerRequest,
  send: (signed: OutboundRequest) => Promise<T>,
): Promise<T> {
  const { tenant } = federation;
  if (!federatesWith(tenant, destination)) {
    throw new PeerError(`This server does not federate with ${destination}`, {
      status: 403,
      errcode: "M_FORBIDDEN",
    });
  }
  const { origin, host } = await locateServer(federation, destination);
  if (!URL.canParse(origin)) throw new PeerError(`${destination} is not an address that can be reached`);
  const url = new URL(origin + path);
  for (const [name, values = []] of Object.entries(query)) {
    for (const value of [values].flat()) url.searchParams.append(name, String(value));
  }
  const uri = url.pathname + url.search;
  const authorization = signRequest(tenant, { method, uri, destination, content: body });
  try {
    return await send({
      url,
      method,
      headers: { host, authorization, ...(body === undefined ? {} : { "content-type": "application/json" }) },
      body: body === undefined ? undefined : stringifyJson(body),
      timeoutMs,
      maxBytes,
      signal: signal ?? tenant.stopping,
    });
  } catch (error) {
    if (!(error instanceof EgressError)) throw error;
    // The cause would tell a client about our network.
    tenant.logger.debug({ destination, cause: error.message }, "could not reach a server");
    throw new PeerError(`${destination} could not be reached`);
  }
}

export function refusalOf(destination: ServerName, status: number, json: Json | undefined): PeerError {
  const body = isJsonObject(json) ? json : undefined;
  const errcode = stringAt(body, "errcode");
  return new PeerError(`${destination} answered: ${stringAt(body, "error") ?? status}`, {
    status,
    errcode: errcode !== undefined && /^[A-Z][A-Z0-9_.]{1,100}$/.test(errcode) ? errcode : undefined,
    roomVersion: stringAt(body, "room_version")?.slice(0, 32),
  });
}
