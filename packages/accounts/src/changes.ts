import type { Requester } from "@insula/http";
import type { Change } from "@insula/store";

/** The account `userId` was created, or one of its flags changed. */
export const USER_CHANGE = "user";

/** The tokens of the device `key` of `userId` were issued, replaced or revoked. */
export const SESSION_CHANGE = "session";

/**
 * The device `key` of `userId` was created, renamed or deleted, or its keys changed. Without a `key`, the
 * user's cross-signing keys did. Written by `deviceListChanged`.
 */
export const DEVICE_LIST_CHANGE = "device-list";

/** `userId` signed the master key of the user `key`. Only the signer is told. */
export const SIGNATURE_CHANGE = "signature";

/** One-time or fallback keys of the device `key` of `userId` were uploaded or claimed. */
export const KEY_COUNT_CHANGE = "key-count";

/** Devices of `userId` were sent a to-device message, which has the position of this change. */
export const TO_DEVICE_CHANGE = "to-device";

/** A to-device message waits to be sent to the server `key`. */
export const TO_DEVICE_OUTBOX_CHANGE = "to-device-outbox";

/**
 * Whether the requester's token may no longer be good. A long-poll should then end at once, with nothing new in
 * its reply: the client's next request is authenticated afresh.
 */
export function affectsSession({ kind, userId, key }: Change, requester: Requester): boolean {
  if (userId !== requester.userId) return false;
  return kind === USER_CHANGE || (kind === SESSION_CHANGE && key === requester.deviceId);
}
