export { ACTIVE_DAYS, activeUserCount, dayOf, uploadedBytes, USAGE_JOB, userCount } from "./counts.ts";
export {
  isUsedUp,
  QUOTA_NOTICE_JOB,
  QUOTAS,
  type Quota,
  quotaExceeded,
  reviewQuotaNotices,
  turnAway,
} from "./limits.ts";
