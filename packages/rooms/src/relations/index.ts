export { bundleAggregations, toBundledEvents, withUnsigned } from "./aggregations.ts";
export { readChildren, RECURSION_DEPTH } from "./children.ts";
export { readThreads } from "./threads.ts";
