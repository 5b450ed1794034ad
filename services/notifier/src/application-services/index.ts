import { pingCall, protocolsCall, provideCall, thirdPartyCall } from "@insula/accounts/application-services";
import { Egress, type ServiceContext } from "@insula/http";
import { consumeLogs, runJobs } from "@insula/tenants";
import { deliveryHandler } from "./deliver.ts";
import { relayTyping } from "./ephemeral.ts";
import { fanOut } from "./fan-out.ts";
import { ping } from "./ping.ts";
import { provide } from "./queries.ts";
import { describeProtocols, searchNetworks } from "./third-party.ts";

/** Waiting on a dead service costs only a socket, and must not keep a live one from its turn. */
const SERVICES_AT_ONCE = 2048;

export async function serveApplicationServices(context: ServiceContext): Promise<void> {
  const { platform, tenants } = context;
  const { settings, lifecycle } = platform;
  // Bridges live on private addresses. Reaching them must not open those to URLs that users and peers choose.
  const egress = new Egress({
    ...settings,
    egressAllow: [...settings.egressAllow, ...settings.bridgeAllow],
    allowedBy: "INSULA_BRIDGE_ALLOW",
  });
  lifecycle.onStop("connections to application services", () => egress.close());

  await runJobs(platform, tenants, [deliveryHandler(egress)], SERVICES_AT_ONCE);
  await consumeLogs(platform, tenants, fanOut);
  await relayTyping(context);
  await tenants.serve(provideCall, (tenant, name) => provide(egress, tenant, name).then(() => null));
  await tenants.serve(pingCall, (tenant, request) => ping(egress, tenant, request));
  await tenants.serve(protocolsCall, (tenant, { protocol }) => describeProtocols(egress, tenant, protocol));
  await tenants.serve(thirdPartyCall, (tenant, request) => searchNetworks(egress, tenant, request));
}
