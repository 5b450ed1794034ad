import type { Exchange } from "@insula/http";
import { forbidden, type Json, MatrixError, type ServerName, verifyJson } from "@insula/protocol";
import { background } from "@insula/runtime";
import { keysOf } from "../keys/ring.ts";
import { endBackOff } from "../outbox/destinations.ts";
import { federatesWith } from "./peer-lists.ts";
import { parseXMatrix } from "./x-matrix.ts";

/** A server sends one header for each of its keys. */
const MAX_HEADERS = 4;

function unauthorised(message: string): MatrixError {
  return new MatrixError(401, "M_UNAUTHORIZED", message);
}

/** Whom a signed request must be for. */
interface Addressee {
  /** The key under which the signature covers the name. */
  readonly field: "destination" | "destination_is";
  isNamed(destination: string): boolean;
}

/** `Authenticators.server`: gives the server that signed the request. */
export async function authenticateServer(
  exchange: Exchange,
  readContent: () => Promise<Json | undefined>,
  addressee: Addressee = { field: "destination", isNamed: (name) => name === exchange.tenant.serverName },
): Promise<ServerName> {
  const { tenant, request } = exchange;
  const headers = (request.headersDistinct["authorization"] ?? []).slice(0, MAX_HEADERS);
  const claims = headers.flatMap((header) => parseXMatrix(header) ?? []);
  const origin = claims[0]?.origin;
  if (origin === undefined)
    throw unauthorised("This request needs a well-formed X-Matrix authorization header");
  if (claims.some(({ destination = tenant.serverName }) => !addressee.isNamed(destination))) {
    throw unauthorised(`This request is not addressed to ${tenant.serverName}`);
  }
  if (!federatesWith(tenant, origin)) throw forbidden(`This server does not federate with ${origin}`);

  const now = tenant.clock.now();
  const keys = await keysOf(exchange, origin, { keyIds: claims.map(({ keyId }) => keyId), validAt: now });
  const checkable = claims.flatMap((claim) => {
    const key = keys.get(claim.keyId);
    return key === undefined || key.retired || key.validUntil < now ? [] : { ...claim, key };
  });
  const notSigned = (): MatrixError =>
    unauthorised(`This request is not signed by a current key of ${origin}`);
  if (checkable.length === 0) throw notSigned();
  // Only now, so that no body is held while a slow server is asked for its keys.
  const content = await readContent();
  const signed = { method: request.method ?? "", uri: request.url ?? "", origin, content };
  const isSigned = checkable.some(({ keyId, key, signature, destination = tenant.serverName }) => {
    const signatures = { [origin]: { [keyId]: signature } };
    return verifyJson(
      { ...signed, [addressee.field]: destination, signatures },
      origin,
      keyId,
      key.publicKey,
    );
  });
  if (!isSigned) throw notSigned();
  background(tenant.logger, "end a back-off", endBackOff(tenant, origin));
  return origin;
}
