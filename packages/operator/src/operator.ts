import { notFound } from "@insula/protocol";
import { sql, type TenantRecord } from "@insula/store";
import type { Platform, Tenant, TenantDirectory } from "@insula/tenants";

/** Whoever runs the deployment, with the reach that this gives. */
export interface Operator {
  readonly platform: Platform;
  readonly tenants: TenantDirectory;
  /** For the audit log. */
  readonly actor: string;
  /** Told of long work as it goes. */
  readonly onProgress?: (step: string, done: number, total: number | undefined) => void;
  /** Makes a server that is not on this process's bus catch up. */
  readonly publish?: () => Promise<void>;
}

export async function recordOf({ platform }: Operator, serverName: string): Promise<TenantRecord> {
  const record = await platform.store.tenants.find({ serverName });
  if (record === undefined) throw notFound(`There is no tenant ${serverName}`);
  return record;
}

export async function tenantOf(operator: Operator, serverName: string): Promise<Tenant> {
  return operator.tenants.byId((await recordOf(operator, serverName)).id);
}

/** Puts server names in place of ids. Rows of a tenant that is gone are left out. */
export async function withServerNames<Row extends { tenant_id: number }>(
  { platform }: Operator,
  rows: readonly Row[],
): Promise<(Omit<Row, "tenant_id"> & { server_name: string })[]> {
  const found = await platform.store.directory.rows(sql<{ id: number; server_name: string }>`
    SELECT id, server_name FROM tenants WHERE id = ANY (${rows.map((row) => row.tenant_id)}::integer[])`);
  const names = new Map(found.map(({ id, server_name }) => [id, server_name]));
  return rows.flatMap(({ tenant_id: id, ...row }) => {
    const name = names.get(id);
    return name === undefined ? [] : [{ server_name: name, ...row }];
  });
}
