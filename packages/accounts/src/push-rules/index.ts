export { Actions, Conditions, PUSH_RULES, RuleKind } from "./differences.ts";
export { DEFAULT_RULES, loadRulesInRoom, type RoomRules, rulesInRoom } from "./in-room.ts";
export {
  type Adjustment,
  adjustPushRule,
  copyRoomPushRules,
  deletePushRule,
  getPushRule,
  getPushRules,
  putPushRule,
  quietUnsubscribedThreads,
} from "./rules.ts";
