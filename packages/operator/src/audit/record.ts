import { sql } from "@insula/store";
import { AUDIT_KEPT_MS } from "@insula/tenants";
import type { Operator } from "../operator.ts";

/** Adds to the deployment's audit log. `details` never holds a secret. */
export async function recordAction(
  { platform, actor }: Operator,
  action: string,
  serverName: string | undefined,
  details: object = {},
): Promise<void> {
  const now = platform.clock.now();
  await platform.store.directory.run(sql`
    INSERT INTO operator_actions (at, expires_at, server_name, actor, action, details)
    VALUES (${now}, ${now + AUDIT_KEPT_MS}, ${serverName}, ${actor}, ${action}, ${JSON.stringify(details)})`);
}
