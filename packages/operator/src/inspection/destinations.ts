import { sql } from "@insula/store";
import { z } from "zod";
import { operation, Time } from "../api/operation.ts";
import { withServerNames } from "../operator.ts";
import { inScope, Scope } from "./scope.ts";

const Destination = z.object({
  server_name: z.string().describe("The tenant that cannot deliver"),
  destination: z.string(),
  failures: z.int().describe("In a row"),
  failed_at: Time,
  retry_at: Time,
  queued_events: z.int().describe("Beside those of the transaction that failed"),
});

export const listFailingDestinations = operation({
  method: "GET",
  path: "/failing-destinations",
  summary: "List the servers that the last delivery failed to reach, the latest failure first",
  query: Scope,
  reply: z.object({ destinations: z.array(Destination) }),
  async run(operator, { query }) {
    const rows = await operator.platform.store.acrossTenants.rows(sql<
      Omit<z.output<typeof Destination>, "server_name"> & { tenant_id: number }
    >`
      SELECT tenant_id, destination, failures, failed_at, retry_at, (
        SELECT count(*) FROM outbound_pdus p WHERE p.tenant_id = d.tenant_id AND p.destination = d.destination
      ) AS queued_events
      FROM destinations d WHERE failures > 0 AND ${await inScope(operator, query.server_name)}
      ORDER BY failed_at DESC LIMIT ${query.limit}`);
    rows.sort((a, b) => b.failed_at - a.failed_at);
    return { destinations: await withServerNames(operator, rows.slice(0, query.limit)) };
  },
});
