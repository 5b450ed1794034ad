import { sql, type TenantRecord } from "@insula/store";
import { unlessUnavailable } from "@insula/tenants";
import { findStorage } from "../media-storage.ts";
import type { Operator } from "../operator.ts";
import type { Run, Task } from "./task.ts";

/**
 * Brings the tenant to a whole state, from wherever the task's work stopped: forward if the work had passed its one
 * deciding write, and otherwise back. It goes by what is stored alone, and is safe to repeat.
 */
export async function settle(operator: Operator, run: Run): Promise<Task["state"]> {
  const { store } = operator.platform;
  const { kind, tenant: id } = run.task;
  const record = await store.tenants.find({ id });
  if (record === undefined) return kind === "delete" ? "done" : "failed";
  if (kind === "move") return settleMove(operator, run, record);
  if (kind === "import" && (await (await store.copyOf(record)).isLive())) return "done";
  if (!(await remove(operator, run, record))) return "running";
  return kind === "delete" ? "done" : "failed";
}

async function settleMove(operator: Operator, run: Run, record: TenantRecord): Promise<Task["state"]> {
  const { store } = operator.platform;
  const { source, target } = run.task;
  await (await store.copyOf(record)).thaw();
  const arrived = record.database === target;
  const other = arrived ? source : target;
  if (other === null || other === record.database || !(await store.databases.names()).includes(other)) {
    return arrived ? "done" : "failed";
  }
  const purged = purge(operator, run, other);
  // The target may be why the move failed. A frozen copy does no harm there, and the next move or deletion removes it.
  await (arrived ? purged : unlessUnavailable(purged));
  return arrived ? "done" : "failed";
}

/** Says whether all is gone. It is not if this process does not see the media. */
async function remove(operator: Operator, run: Run, record: TenantRecord): Promise<boolean> {
  const { platform, tenants } = operator;
  const { id } = record;
  await run.fenced.run(sql`DELETE FROM tenant_hosts WHERE tenant_id = ${id}`);
  await tenants.freeze(record);
  tenants.announceHosts();
  await operator.publish?.();
  const holders = [record.database, ...(await failedTargets(run))];
  for (const database of await platform.store.databases.names()) {
    const purged = purge(operator, run, database);
    await (holders.includes(database) ? purged : unlessUnavailable(purged));
  }
  await run.report("deleting media");
  const storage = await findStorage(platform);
  if (storage === undefined) return false;
  await storage.deleteTenant(id);
  await platform.cache.scoped(String(id)).clear();
  await run.fenced.run(sql`DELETE FROM tenants WHERE id = ${id}`);
  return true;
}

/** Where a move that failed may have left a copy, apart from the database that this task found the tenant on. */
async function failedTargets({ fenced, task }: Run): Promise<string[]> {
  const moves = await fenced.rows(sql<{ target: string }>`
    SELECT target FROM operator_tasks
    WHERE tenant = ${task.tenant} AND kind = 'move' AND state = 'failed' AND target <> ${task.source}`);
  return moves.map(({ target }) => target);
}

export async function purge({ platform }: Operator, { task, report }: Run, database: string): Promise<void> {
  const copy = await platform.store.copyOf({ id: task.tenant, database });
  await copy.purge((done, total) => report(`deleting rows from ${database}`, done, total));
}
