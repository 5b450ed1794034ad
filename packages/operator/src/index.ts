export { operatorRouter } from "./api/router.ts";
export { exportTenant } from "./archive/export.ts";
export { importTenant } from "./archive/import.ts";
export { listAdminActions, listOperatorActions } from "./audit/operations.ts";
export { checkBus, checkCache, checkDatabases, checkJobs, checkMedia } from "./checks/deployment.ts";
export { failed, type Finding, passed } from "./checks/findings.ts";
export { checkTenant } from "./checks/operations.ts";
export {
  DatabaseParams,
  DatabaseUrl,
  deleteDatabase,
  listDatabases,
  putDatabase,
} from "./databases/operations.ts";
export { listFailingDestinations } from "./inspection/destinations.ts";
export { listJobs } from "./inspection/jobs.ts";
export { listUsers } from "./inspection/users.ts";
export { importKeys, listKeys, rotateKey } from "./keys/operations.ts";
export type { Operator } from "./operator.ts";
export { deleteTenant, listTasks, moveTenant } from "./tasks/operations.ts";
export { getTenant, listTenants } from "./tenants/reading.ts";
export { TenantEntry } from "./tenants/schemas.ts";
export { applyTenant, resumeTenant, suspendTenant } from "./tenants/writing.ts";
export { getUsage } from "./usage/operations.ts";
