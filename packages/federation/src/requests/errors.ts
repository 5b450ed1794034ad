import { MatrixError } from "@insula/protocol";

/** A 401 would log our client out, and a peer's 5xx is not ours. */
const PASSED_ON = new Set([400, 403, 404, 413, 429]);
/**
 * Clients act on a code whatever its status: `M_UNKNOWN_TOKEN` logs one out. So of the spec's codes, only those that
 * are about the thing asked for are passed on, and none that speaks of the caller's account or of this server.
 */
const CODES_PASSED_ON = new Set([
  "M_BAD_JSON",
  "M_BAD_STATE",
  "M_FORBIDDEN",
  "M_INCOMPATIBLE_ROOM_VERSION",
  "M_INVALID_PARAM",
  "M_INVITE_BLOCKED",
  "M_LIMIT_EXCEEDED",
  "M_MISSING_PARAM",
  "M_NOT_FOUND",
  "M_NOT_JSON",
  "M_TOO_LARGE",
  "M_UNABLE_TO_AUTHORISE_JOIN",
  "M_UNABLE_TO_GRANT_JOIN",
  "M_UNSUPPORTED_ROOM_VERSION",
]);
const MAX_MESSAGE_LENGTH = 500;

/** Another server refused, could not be reached, or answered nonsense. It may be shown to a client as it is. */
export class PeerError extends MatrixError {
  /** Undefined if there was no usable answer. */
  readonly peerStatus: number | undefined;
  readonly #peerErrcode: string | undefined;

  constructor(message: string, refusal?: { status: number; errcode?: string; roomVersion?: string }) {
    const passedOn = refusal !== undefined && PASSED_ON.has(refusal.status) ? refusal : undefined;
    super(passedOn?.status ?? 502, codeForClients(passedOn?.errcode), message.slice(0, MAX_MESSAGE_LENGTH), {
      room_version: passedOn?.roomVersion,
    });
    this.peerStatus = refusal?.status;
    this.#peerErrcode = passedOn?.errcode;
  }

  /** https://spec.matrix.org/v1.19/server-server-api/#unsupported-endpoints */
  get isUnknownEndpoint(): boolean {
    const [peerStatus, errcode] = [this.peerStatus, this.#peerErrcode ?? "M_UNKNOWN"];
    if (peerStatus === 405 || errcode === "M_UNRECOGNIZED") return true;
    return peerStatus === 404 && errcode === "M_UNKNOWN";
  }
}

/** A code with a dot is in someone's own namespace, as a policy server's may be. */
function codeForClients(errcode = ""): string {
  return CODES_PASSED_ON.has(errcode) || errcode.includes(".") ? errcode : "M_UNKNOWN";
}

/** For what another server may fail to give without that being the end of the matter. */
export async function unlessPeerFails<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof PeerError) return undefined;
    throw error;
  }
}
