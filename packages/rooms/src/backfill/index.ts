export { fillGap, fillGapsEndingAt } from "./fill.ts";
export { cutAtGap, depthOfJoin, frontierOf, gapsOf, openGap } from "./gaps.ts";
export { visibilityIn } from "./past-state.ts";
export { fetchBackTo, readAcrossGaps } from "./reading.ts";
