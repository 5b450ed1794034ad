export { exploreThread, followLead, threadCall, type ThreadQuestion } from "./exploring.ts";
export { type Claim, isInThreadFor, recordFetched } from "./fetched.ts";
export { ThreadRequest } from "./request.ts";
export { walkThread } from "./walk.ts";
