import type { Service, ServiceContext } from "@insula/http";
import { serveApplicationServices } from "./application-services/index.ts";
import { servePushers } from "./push/index.ts";

export async function start(context: ServiceContext): Promise<Service> {
  await serveApplicationServices(context);
  await servePushers(context);
  return { endpoints: [], authenticators: {} };
}
