import { sql, type Statement } from "@insula/store";
import { z } from "zod";
import { Limit } from "../api/operation.ts";
import { type Operator, recordOf } from "../operator.ts";

/** The query of a list that covers all tenants, or one. */
export const Scope = z.object({
  server_name: z.string().optional().describe("Only this tenant's"),
  limit: Limit,
});

/** A condition on `tenant_id`. A tenant that is being moved has rows in two databases, and is left out. */
export async function inScope(operator: Operator, serverName: string | undefined): Promise<Statement> {
  const only =
    serverName === undefined ? sql`` : sql`AND tenant_id = ${(await recordOf(operator, serverName)).id}`;
  return sql`tenant_id IN (SELECT tenant_id FROM log_heads WHERE NOT frozen ${only})`;
}
