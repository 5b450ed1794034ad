export { type Departure, readDepartures } from "./departures.ts";
export { FIRST_CURSOR, purgedBefore, purgeMessages } from "./messages.ts";
export { isPassedOn } from "./passed-on.ts";
export { retentionJobs } from "./retention.ts";
export { detachRoom, sweepRoom } from "./room.ts";
