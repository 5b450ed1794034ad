import type { Service, ServiceContext } from "@insula/http";
import { runJobs } from "@insula/tenants";
import { operations as accounts } from "./accounts/operations.ts";
import { operations as bindings } from "./bindings/operations.ts";
import { deliveryHandlers } from "./invitations/delivery.ts";
import { operations as invitations } from "./invitations/operations.ts";
import { invitationPage } from "./invitations/page.ts";
import { operations as keys } from "./keys/operations.ts";
import { overHttp, serveToHomeserver } from "./requests/transports.ts";
import { operations as status } from "./status.ts";
import { operations as validation } from "./validation/operations.ts";

const OPERATIONS = [...status, ...accounts, ...keys, ...validation, ...bindings, ...invitations];

/** Most of a delivery is waiting for another server. */
const DELIVERIES_AT_ONCE = 64;

export async function start(context: ServiceContext): Promise<Service> {
  await runJobs(context.platform, context.tenants, deliveryHandlers(context.egress), DELIVERIES_AT_ONCE);
  await serveToHomeserver(context, OPERATIONS);
  return { endpoints: [...OPERATIONS.map(overHttp), ...invitationPage], authenticators: {} };
}
