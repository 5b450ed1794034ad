import type { Service, ServiceContext } from "@insula/http";
import { consumeLogs, runJobs } from "@insula/tenants";
import { relayTyping } from "./edus/typing.ts";
import { serveBackfill } from "./history/backfill.ts";
import { serveDates } from "./history/by-date.ts";
import { serveLookups } from "./lookups/index.ts";
import { completeStateHandler } from "./membership/complete-state.ts";
import { serveMembership } from "./membership/index.ts";
import { mendStateHandler } from "./membership/mend-state.ts";
import { serveQueries } from "./queries/index.ts";
import { deliveryHandler } from "./queue/deliver.ts";
import { fanOut } from "./queue/fan-out.ts";
import { serveThirdPartyInvites } from "./third-party-invites.ts";

/** Waiting on a dead server costs only a socket, and must not keep a live one from its turn. */
const DESTINATIONS_AT_ONCE = 2048;
/** Each may hold a large room's state in memory. */
const STATES_AT_ONCE = 8;

export async function start(context: ServiceContext): Promise<Service> {
  const { platform, tenants, egress } = context;
  await runJobs(platform, tenants, [deliveryHandler(egress)], DESTINATIONS_AT_ONCE);
  await consumeLogs(platform, tenants, { name: "federation", workFor: fanOut });
  await runJobs(platform, tenants, [completeStateHandler(egress)], STATES_AT_ONCE);
  // These wait on dead servers, and must not take the turns of rooms that have no members yet.
  await runJobs(platform, tenants, [mendStateHandler(egress)], STATES_AT_ONCE);
  await serveMembership(context);
  await serveBackfill(context);
  await serveDates(context);
  await serveQueries(context);
  await serveLookups(context);
  await serveThirdPartyInvites(context);
  await relayTyping(context);
  return { endpoints: [], authenticators: {} };
}
