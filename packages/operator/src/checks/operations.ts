import { Egress } from "@insula/http";
import { z } from "zod";
import { operation, TenantParams } from "../api/operation.ts";
import { tenantOf } from "../operator.ts";
import { checkAsClient } from "./as-a-client.ts";
import { checkAsPeer } from "./as-a-peer.ts";
import { Finding } from "./findings.ts";

export const checkTenant = operation({
  method: "GET",
  path: "/tenants/:serverName/checks",
  summary: "Call the tenant from outside, as other servers and clients do, and say how to fix what fails",
  params: TenantParams,
  reply: z.object({ findings: z.array(Finding) }),
  async run(operator, { params }) {
    const { settings } = operator.platform;
    const tenant = await tenantOf(operator, params.serverName);
    // New ones remember no delegation, and no connection.
    const [egress, strict] = [new Egress(settings), new Egress({ ...settings, egressInsecureHosts: [] })];
    try {
      const vantage = { tenant, egress, strict };
      return { findings: (await Promise.all([checkAsPeer(vantage), checkAsClient(vantage)])).flat() };
    } finally {
      await Promise.all([egress.close(), strict.close()]);
    }
  },
});
