export {
  EVENT_CHANGE,
  isMembershipChange,
  isNews,
  REWRITE_CHANGE,
  STATE_CHANGE,
  WITHDRAWAL_CHANGE,
} from "./changes.ts";
export {
  type Audience,
  sharedFields,
  toClientEvents,
  unsignedFor,
  withLinks,
} from "./events/client-format.ts";
export { eventsById, eventsByNid, findEvent, listEvents } from "./events/load.ts";
export type { StoredEvent } from "./events/stored-event.ts";
export { eventNearDate } from "./history/by-date.ts";
export { jsonToken, readJsonToken } from "./history/json-token.ts";
export { readTimeline, type TimelinePage, type TimelineQuery } from "./history/timeline.ts";
export { paginationToken, PositionToken } from "./history/tokens.ts";
export { viewOf, viewsOf } from "./history/views.ts";
export { isIgnored, RoomView } from "./history/visibility.ts";
export { findRoom, findRooms, type Room } from "./room.ts";
export { CURRENT_JOINS } from "./state/current-joins.ts";
export { memberEventsAt, NOW, stateAt, stateEventAt } from "./state/intervals.ts";
export { joinedServers, membersOf, type RoomOfUser, roomsOfUser } from "./state/members.ts";
export { findState, type RoomState, stateOf } from "./state/room-state.ts";
export { previewEvents, stripEvent, strippedStates } from "./state/stripped.ts";
export { writeNewRoom } from "./write/new-room.ts";
export { Postponement } from "./write/postponement.ts";
export { delayedTransaction, eventOfTransaction, transactionOf } from "./write/transaction.ts";
export { writeRoom } from "./write/writer.ts";
