export type { Federation } from "./context.ts";
export { type DeviceList, knownLists, sharesRoomWithUs, storeLists } from "./device-lists/remote.ts";
export { streamIdsOf } from "./device-lists/streams.ts";
export { receiveDeviceListUpdate, receiveSigningKeyUpdate } from "./device-lists/updates.ts";
export { locateServer } from "./discovery/locate.ts";
export {
  fetchEvent,
  fetchStateAtJoin,
  Pdus,
  type RoomSource,
  SOME_EVENTS,
  WHOLE_STATE,
} from "./events/fetch.ts";
export { Puller } from "./events/pull.ts";
export { unlessRefused } from "./events/refusals.ts";
export { RawEvents, verifyEvents, verifyOne } from "./events/verify.ts";
export {
  isAllowedIn,
  isResident,
  requireAllowedIn,
  requireWholeState,
  roomForHandshake,
  roomForReading,
} from "./inbound/access.ts";
export { heldEventsHandler } from "./inbound/held.ts";
export { placeOrHold, receivePdus } from "./inbound/pdus.ts";
export { requireUserOf, speaksFor } from "./inbound/speaks-for.ts";
export { hasAnyArrived, MissingKey, MissingKeys } from "./keys/missing.ts";
export { vouchFor } from "./keys/notary.ts";
export { publishedKeys } from "./keys/published.ts";
export { withSignatureOf } from "./membership/countersignature.ts";
export { whileJoining } from "./membership/pending-joins.ts";
export { previewFrom, requireCreateEvent } from "./membership/preview.ts";
export { announceDelivery, deliverJob, deliveryStatement } from "./outbox/destinations.ts";
export { type OutboundEdu, type Queued, queueEdus } from "./outbox/edus.ts";
export { askServer, refusalOf, requestServer, v1, v2 } from "./requests/ask.ts";
export { authenticateServer } from "./requests/authenticate.ts";
export { PeerError, unlessPeerFails } from "./requests/errors.ts";
export { tryInTurn } from "./requests/in-turn.ts";
export { federatesWith } from "./requests/peer-lists.ts";
export { MAX_EDUS, MAX_PDUS } from "./transaction-limits.ts";
