import { Resolver } from "node:dns/promises";
import type { Egress } from "@insula/http";
import type { ServerName } from "@insula/protocol";
import type { Federation } from "../context.ts";
import { Discovery, type ServerLocation } from "./discovery.ts";

/** Where a server is does not depend on who asks, so a process's tenants share what it has found. */
const discoveries = new WeakMap<Egress, Discovery>();

export function locateServer(
  { tenant, egress }: Federation,
  serverName: ServerName,
): Promise<ServerLocation> {
  let discovery = discoveries.get(egress);
  if (discovery === undefined) {
    const dns = new Resolver({ timeout: 2000, tries: 2 });
    discovery = new Discovery({
      egress,
      clock: tenant.clock,
      resolveSrv: (name) => dns.resolveSrv(name).catch(() => []),
    });
    discoveries.set(egress, discovery);
  }
  return discovery.locate(serverName);
}
