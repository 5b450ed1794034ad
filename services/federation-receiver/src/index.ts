import { authenticateServer, heldEventsHandler } from "@insula/federation";
import type { Service, ServiceContext } from "@insula/http";
import { runJobs } from "@insula/tenants";
import { endpoints as history } from "./history/index.ts";
import { endpoints as identity } from "./identity.ts";
import { endpoints as lookups } from "./lookups/index.ts";
import { endpoints as membership } from "./membership/index.ts";
import { endpoints as queries } from "./queries/index.ts";
import { endpoints as thirdPartyInvites } from "./third-party-invites.ts";
import { endpoints as transactions } from "./transactions/index.ts";

const GAPS_AT_ONCE = 128;

export async function start({ platform, tenants, egress }: ServiceContext): Promise<Service> {
  await runJobs(platform, tenants, [heldEventsHandler(egress)], GAPS_AT_ONCE);
  return {
    endpoints: [
      ...identity,
      ...transactions,
      ...membership,
      ...history,
      ...queries,
      ...lookups,
      ...thirdPartyInvites,
    ],
    authenticators: { server: authenticateServer },
  };
}
