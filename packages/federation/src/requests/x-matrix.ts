// https://spec.matrix.org/v1.19/server-server-api/#request-authentication
import { isServerName, type Json, type JsonObject, type ServerName, signJson } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

export interface XMatrix {
  readonly origin: ServerName;
  /** Older servers leave it out. */
  readonly destination: string | undefined;
  readonly keyId: string;
  readonly signature: string;
}

interface SignedRequest extends JsonObject {
  method: string;
  uri: string;
  origin: string;
  destination: string;
  content: Json | undefined;
}

const SCHEME = /^X-Matrix +/i;
/** One element of the list, which may be empty. A bare value may hold colons, and the slashes of base64. */
const PARAMETER =
  /(?:([\w!#$%&'*+.^`|~-]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"|([^\s",]+))[ \t]*)?(?:,[ \t]*|$)/y;

/** Undefined for a header of another scheme, a malformed one, or one that repeats a parameter. */
export function parseXMatrix(header: string): XMatrix | undefined {
  let at = SCHEME.exec(header)?.[0].length;
  if (at === undefined) return undefined;
  const parameters = new Map<string, string>();
  while (at < header.length) {
    PARAMETER.lastIndex = at;
    const match = PARAMETER.exec(header);
    if (match === null) return undefined;
    at = PARAMETER.lastIndex;
    const [, name, quoted, bare] = match;
    if (name === undefined) continue;
    if (parameters.has(name.toLowerCase())) return undefined;
    parameters.set(name.toLowerCase(), bare ?? quoted?.replaceAll(/\\(.)/g, "$1") ?? "");
  }
  const [origin, keyId, signature] = ["origin", "key", "sig"].map((name) => parameters.get(name));
  if (!isServerName(origin) || keyId === undefined || signature === undefined) return undefined;
  return { origin, destination: parameters.get("destination"), keyId, signature };
}

export function signRequest(
  { serverName: origin, signingKey: key }: Pick<Tenant, "serverName" | "signingKey">,
  request: Pick<SignedRequest, "method" | "uri" | "destination" | "content">,
): string {
  const signature = signJson({ ...request, origin }, origin, key).signatures[origin]?.[key.keyId];
  return `X-Matrix origin="${origin}",destination="${request.destination}",key="${key.keyId}",sig="${signature}"`;
}
