import { type Federation, receiveDeviceListUpdate, receiveSigningKeyUpdate } from "@insula/federation";
import type { JsonObject, ServerName } from "@insula/protocol";
import { receivePresence } from "../edus/presence.ts";
import { receiveReceipts, receiveTyping } from "../edus/in-rooms.ts";
import { receiveToDevice } from "../edus/to-device.ts";

/**
 * Runs after the transaction's events have been placed, in the order sent. It must check that the EDU speaks only
 * for `origin`, and be safe to run twice. What it throws costs only this EDU, unless a back end is down or busy:
 * then the transaction fails, and is sent again.
 */
type EduHandler = (federation: Federation, origin: ServerName, content: JsonObject) => Promise<void>;

/** By `edu_type`. Other types are ignored. */
export const EDU_HANDLERS: ReadonlyMap<string, EduHandler> = new Map([
  ["m.device_list_update", receiveDeviceListUpdate],
  ["m.direct_to_device", receiveToDevice],
  ["m.presence", receivePresence],
  ["m.receipt", receiveReceipts],
  ["m.signing_key_update", receiveSigningKeyUpdate],
  ["m.typing", receiveTyping],
]);
