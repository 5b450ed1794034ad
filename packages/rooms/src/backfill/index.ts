export { dateCall, type DateQuestion, fetchNearDate } from "./by-date.ts";
export { fillGap, fillGapsEndingAt } from "./fill.ts";
export { cutAtGap, depthOfJoin, frontierOf, gapsOf, openGap } from "./gaps.ts";
export { islandAround } from "./islands.ts";
export { visibilityIn } from "./past-state.ts";
export { readAcrossGaps, readAcrossIslands } from "./reading.ts";
