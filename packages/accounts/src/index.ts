export {
  affectsSession,
  DEVICE_LIST_CHANGE,
  KEY_COUNT_CHANGE,
  SIGNATURE_CHANGE,
  TO_DEVICE_CHANGE,
  TO_DEVICE_OUTBOX_CHANGE,
  USER_CHANGE,
} from "./changes.ts";
export { writeOptimistically } from "./optimistic-write.ts";
export { authenticateUser } from "./sessions/authenticate.ts";
export { availableUserId, createUser, type NewUser, upgradeGuest } from "./users/create.ts";
export { deactivateUser, purgeDeactivated } from "./users/deactivate.ts";
export { AUTO_JOIN_JOB, DEACTIVATION_JOB, MEDIA_ERASURE_JOB } from "./users/jobs.ts";
export { ensureNoticeSender, noticeSenderOf } from "./users/notice-sender.ts";
export { reactivateUser } from "./users/reactivate.ts";
export { hasAcceptedTerms, isConsentLink, requireActive, requireStanding } from "./users/standing.ts";
export { findUser, findUsers, updateUser, type User } from "./users/users.ts";
