import { type LogConsumerName, sql } from "@insula/store";
import type { Tenant } from "../tenant.ts";

const CONSUMER: LogConsumerName = "application-services";

/** Call once a change of settings has committed. The log is kept from `position` on, even if no notifier runs. */
export async function startCursorIfBridged(tenant: Tenant, position: number): Promise<void> {
  await tenant.catchUp();
  if (tenant.settings.application_services.every(({ url }) => url === null)) return;
  await tenant.db.run(sql`
    INSERT INTO log_cursors (tenant_id, consumer, position) VALUES ($tenant, ${CONSUMER}, ${position})
    ON CONFLICT DO NOTHING`);
}
