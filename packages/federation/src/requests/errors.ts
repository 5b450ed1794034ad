import { MatrixError } from "@insula/protocol";

/** A 401 would log our client out, and a peer's 5xx is not ours. */
const PASSED_ON = new Set([400, 403, 404, 413, 429]);
const MAX_MESSAGE_LENGTH = 500;

/** Another server refused, could not be reached, or answered nonsense. It may be shown to a client as it is. */
export class PeerError extends MatrixError {
  /** Undefined if there was no usable answer. */
  readonly peerStatus: number | undefined;

  constructor(message: string, refusal?: { status: number; errcode?: string; roomVersion?: string }) {
    const passedOn = refusal !== undefined && PASSED_ON.has(refusal.status) ? refusal : undefined;
    super(passedOn?.status ?? 502, passedOn?.errcode ?? "M_UNKNOWN", message.slice(0, MAX_MESSAGE_LENGTH), {
      room_version: passedOn?.roomVersion,
    });
    this.peerStatus = refusal?.status;
  }

  /** https://spec.matrix.org/v1.19/server-server-api/#unsupported-endpoints */
  get isUnknownEndpoint(): boolean {
    const { peerStatus, errcode } = this;
    if (peerStatus === 405 || errcode === "M_UNRECOGNIZED") return true;
    return peerStatus === 404 && errcode === "M_UNKNOWN";
  }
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
