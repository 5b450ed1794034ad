import { exportTenant } from "../archive/export.ts";
import { importTenant } from "../archive/import.ts";
import { listAdminActions, listOperatorActions } from "../audit/operations.ts";
import { checkTenant } from "../checks/operations.ts";
import { deleteDatabase, listDatabases, putDatabase } from "../databases/operations.ts";
import { listFailingDestinations } from "../inspection/destinations.ts";
import { listJobs } from "../inspection/jobs.ts";
import { listUsers } from "../inspection/users.ts";
import { importKeys, listKeys, rotateKey } from "../keys/operations.ts";
import { deleteTenant, getTask, listTasks, moveTenant } from "../tasks/operations.ts";
import { getTenant, listTenants } from "../tenants/reading.ts";
import { applyTenant, resumeTenant, suspendTenant } from "../tenants/writing.ts";
import { getUsage } from "../usage/operations.ts";
import type { Operation } from "./operation.ts";

/** By the `operationId` that each has in the OpenAPI description. */
export const OPERATIONS: Readonly<Record<string, Operation>> = {
  listTenants,
  getTenant,
  applyTenant,
  suspendTenant,
  resumeTenant,
  deleteTenant,
  exportTenant,
  importTenant,
  moveTenant,
  listTasks,
  getTask,
  listDatabases,
  putDatabase,
  deleteDatabase,
  listKeys,
  rotateKey,
  importKeys,
  checkTenant,
  getUsage,
  listUsers,
  listJobs,
  listFailingDestinations,
  listOperatorActions,
  listAdminActions,
};
