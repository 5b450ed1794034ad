export { judgeProvisionalEvents, settleJoin } from "./completion.ts";
export { completeStateJob, mayHaveUnseenMembers, serversVouchedFor, wholeSince } from "./joins.ts";
export { reopenJoin } from "./reopening.ts";
export { awaitMembers, isUnseenMember, onceWhole } from "./waiting.ts";
