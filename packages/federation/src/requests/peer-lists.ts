import { matchesGlob, parseServerName, type ServerName } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

/** By the tenant's allow and deny lists. A pattern without a port covers every port. */
export function federatesWith({ settings }: Tenant, server: ServerName): boolean {
  const { host, port } = parseServerName(server);
  // A final dot, or zeros before the port, would spell a listed server differently.
  const bare = host.endsWith(".") ? host.slice(0, -1) : host;
  const names = port === undefined ? [bare] : [bare, `${bare}:${port}`];
  const matches = (pattern: string): boolean =>
    names.some((name) => matchesGlob(pattern, name, { ignoreCase: true }));
  return settings.federation.allow.some(matches) && !settings.federation.deny.some(matches);
}
