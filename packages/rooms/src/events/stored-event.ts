import type { RoomEvent, RoomVersion } from "@insula/protocol";

/**
 * https://spec.matrix.org/v1.19/server-server-api/#checks-performed-on-receipt-of-a-pdu
 * An unproven event is a membership of one of our users in a room that we are not in, where nothing can be checked.
 */
export const OUTCOMES = ["accepted", "soft-failed", "rejected", "unproven"] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface StoredEvent extends RoomEvent {
  readonly nid: number;
  readonly roomNid: number;
  readonly version: RoomVersion;
  readonly outcome: Outcome;
  /** Whether it is ours to send to the room's other servers. */
  readonly outbound: boolean;
  /** Its place in the timeline. It has none if clients never see it there, or until its write commits. */
  position: number | undefined;
  /** Trie roots. They are unknown for an event that came without its history. */
  readonly stateBefore: string | undefined;
  readonly stateAfter: string | undefined;
  /** The nid of the state event that it took the place of. */
  readonly replaces: number | undefined;
  /** The nid of its redaction. If set, `pdu` is the redacted form. */
  readonly redactedBy: number | undefined;
  readonly transaction: { readonly deviceId: string; readonly txnId: string } | undefined;
  /** These two are set as it is published live: see `evaluatePushRules`. A redaction leaves them as they were. */
  threadId?: string;
  verdict?: string;
  /** The length of its JSON. */
  readonly size: number;
}
