export {
  type ApplicationService,
  applicationServicesOf,
  serviceWithToken,
} from "./application-services/application-service.ts";
export { AUDIT_KEPT_MS, recordAdminAction } from "./audit.ts";
export { RESET_CHANGE, unlessUnavailable } from "./change-feed.ts";
export { TenantDirectory } from "./directory.ts";
export { newSigningKey, openSettings, sealSettings } from "./identity.ts";
export {
  announceJob,
  cancelJobStatement,
  ensureJobsStatement,
  jobDueByStatement,
  jobKind,
  jobStatement,
  scheduleJob,
} from "./jobs/queue.ts";
export { handleJob, type JobHandler, runJobs } from "./jobs/worker.ts";
export { countClients, localCache } from "./local-cache.ts";
export { consumeLogs, type LogConsumer, type QueuedWork } from "./log-consumer.ts";
export type { Platform } from "./platform.ts";
export { MEDIA_EXPIRY_JOB } from "./settings/media.ts";
export { adminContactOf, resourceLimitExceeded } from "./resource-limits.ts";
export { Registration } from "./settings/application-services.ts";
export type { RateLimitName } from "./settings/rate-limits.ts";
export { RETENTION_REVIEW_JOB } from "./settings/retention.ts";
export { TenantSettings, type TenantSettingsInput } from "./settings/schema.ts";
export { parseStoredSettings, unknownSettings, UnknownSettingsError } from "./settings/stored.ts";
export { withCacheOrStandby } from "./standby-cache.ts";
export { perTenant, type Tenant } from "./tenant.ts";
export { exportQueueMetrics } from "./queue-metrics.ts";
