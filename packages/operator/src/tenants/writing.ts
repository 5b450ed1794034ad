import { isDeepStrictEqual } from "node:util";
import { reviewQuotaNotices } from "@insula/accounts/quotas";
import { Reply } from "@insula/http";
import { invalidParam, MatrixError, ServerName } from "@insula/protocol";
import { sql, type TenantRecord } from "@insula/store";
import { openSettings } from "@insula/tenants";
import { z } from "zod";
import { operation, TenantParams } from "../api/operation.ts";
import { recordAction } from "../audit/record.ts";
import { type Operator, recordOf, tenantOf } from "../operator.ts";
import { requireIdle } from "../tasks/running.ts";
import { getTenant } from "./reading.ts";
import { TenantDetails, TenantEntry } from "./schemas.ts";

const Entry = TenantEntry.partial({ server_name: true });

/** Checks the entry, but keeps it as it was written: what it leaves out goes on following the defaults. */
const WrittenEntry = z.custom<z.input<typeof Entry>>().check((payload) => {
  for (const issue of Entry.safeParse(payload.value).error?.issues ?? []) {
    payload.issues.push({ ...issue, code: "custom", input: payload.value });
  }
});

export const applyTenant = operation({
  method: "PUT",
  path: "/tenants/:serverName",
  summary: "Create a tenant, or replace its hosts and settings",
  params: TenantParams,
  body: WrittenEntry,
  describedBody: Entry,
  reply: TenantDetails.extend({ outcome: z.enum(["created", "updated", "unchanged"]) }),
  also: { 201: "The tenant is new" },
  respond: (result) => Reply.json(result, result.outcome === "created" ? 201 : 200),
  async run(operator, { params, body }) {
    const serverName = ServerName.parse(params.serverName);
    const { server_name: named = serverName, hosts = [], database, ...settings } = body;
    if (named !== serverName)
      throw invalidParam("A tenant cannot be renamed: server_name must be as in the path");
    await requireIdle(operator, serverName);
    const record = await operator.platform.store.tenants.find({ serverName });
    if (record !== undefined && (database ?? record.database) !== record.database) {
      throw new MatrixError(
        409,
        "M_INVALID_PARAM",
        `${serverName} is on the database ${record.database}: move it first`,
      );
    }
    const changed = changedKeys(operator, serverName, record, { ...settings, hosts });
    // Also when nothing changed: the attempt before may have failed between storing and announcing.
    const created = await operator.tenants.apply({ serverName, hosts, settings, database });
    if (created || changed.length > 0) {
      // Only the names of the keys, because their values may be secrets.
      await recordAction(operator, created ? "tenant.create" : "tenant.update", serverName, { changed });
    }
    if (changed.includes("quotas") || changed.includes("media"))
      await reviewQuotaNotices(await tenantOf(operator, serverName));
    const outcome = changed.length > 0 ? "updated" : "unchanged";
    return {
      ...(await getTenant.run(operator, { params })),
      outcome: created ? "created" : outcome,
    } as const;
  },
});

function changedKeys(
  { platform }: Operator,
  serverName: string,
  record: TenantRecord | undefined,
  entry: { hosts: readonly string[] },
): string[] {
  const allHosts = (hosts: readonly string[]): Set<string> =>
    new Set([serverName, ...hosts].map((host) => host.toLowerCase()));
  const before: Record<string, unknown> = {
    ...(record && openSettings(record.sealedSettings, platform.sealer)),
    hosts: allHosts(record?.hosts.map(({ host }) => host) ?? []),
  };
  // The copy has the prototypes that stored settings have.
  const after: Record<string, unknown> = { ...structuredClone(entry), hosts: allHosts(entry.hosts) };
  return Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
}

export const suspendTenant = operation({
  method: "POST",
  path: "/tenants/:serverName/suspend",
  summary: "Turn away the tenant's clients and peers, and keep its data",
  params: TenantParams,
  body: z.strictObject({
    reason: z.string().min(1).max(1000).optional().describe("What its users are told"),
  }),
  reply: TenantDetails,
  run: (operator, { params, body }) =>
    setSuspension(operator, params, body.reason ?? "This server is suspended"),
});

export const resumeTenant = operation({
  method: "POST",
  path: "/tenants/:serverName/resume",
  summary: "End a suspension",
  params: TenantParams,
  reply: TenantDetails,
  run: (operator, { params }) => setSuspension(operator, params, undefined),
});

async function setSuspension(
  operator: Operator,
  params: { serverName: string },
  reason: string | undefined,
): Promise<z.output<typeof TenantDetails>> {
  await requireIdle(operator, params.serverName);
  const { id } = await recordOf(operator, params.serverName);
  await operator.platform.store.directory.run(
    sql`UPDATE tenants SET suspension = ${reason} WHERE id = ${id}`,
  );
  await operator.tenants.announceChange(id);
  await recordAction(operator, reason ? "tenant.suspend" : "tenant.resume", params.serverName, { reason });
  return getTenant.run(operator, { params });
}
