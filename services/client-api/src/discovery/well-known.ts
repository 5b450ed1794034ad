import { endpoint, ROOT } from "@insula/http";
import { notFound, parseServerName } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

export function clientWellKnown(tenant: Tenant): object {
  const { rtc_transports: transports } = tenant.settings;
  return {
    "m.homeserver": { base_url: tenant.publicUrl },
    "m.identity_server": tenant.settings.identity && { base_url: tenant.publicUrl },
    "org.matrix.msc4143.rtc_foci": transports.length > 0 ? transports : undefined,
    ...tenant.settings.well_known_client,
  };
}

/** https://spec.matrix.org/v1.19/client-server-api/#getwell-knownmatrixclient */
export const wellKnownClient = endpoint({
  method: "GET",
  path: "/.well-known/matrix/client",
  under: ROOT,
  auth: "none",
  handle: ({ tenant }) => clientWellKnown(tenant),
});

/** https://spec.matrix.org/v1.19/client-server-api/#getwell-knownmatrixsupport */
export const wellKnownSupport = endpoint({
  method: "GET",
  path: "/.well-known/matrix/support",
  under: ROOT,
  auth: "none",
  handle({ tenant: { settings } }) {
    if (settings.support === undefined) throw notFound("This server has published no support contacts");
    return settings.support;
  },
});

/**
 * Other servers are sent where clients are, so that no port but 443 need be open.
 * https://spec.matrix.org/v1.19/server-server-api/#getwell-knownmatrixserver
 */
export const wellKnownServer = endpoint({
  method: "GET",
  path: "/.well-known/matrix/server",
  under: ROOT,
  auth: "none",
  handle({ tenant: { serverName, publicUrl } }) {
    const { protocol, hostname, port } = new URL(publicUrl);
    if (protocol === "https:") return { "m.server": `${hostname}:${port || 443}` };
    const named = parseServerName(serverName);
    return { "m.server": `${named.host}:${named.port ?? 8448}` };
  },
});
