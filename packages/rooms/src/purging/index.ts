export { type Departure, readDepartures } from "./departures.ts";
export { FIRST_CURSOR, purgeMessages } from "./messages.ts";
export { isPassedOn } from "./passed-on.ts";
export { purgedBefore } from "./purged-before.ts";
export { retentionJobs } from "./retention.ts";
export { detachRoom, sweepRoom } from "./room.ts";
