// https://spec.matrix.org/v1.19/client-server-api/#server-discovery
import { objectAt, parseServerName, stringAt } from "@insula/protocol";
import type { Vantage } from "./as-a-peer.ts";
import { failed, type Finding, passed, warned } from "./findings.ts";
import { look } from "./look.ts";

/** One path of each service that clients call. Each refuses a request without a token. */
const GUARDED = [
  "/_matrix/client/v3/account/whoami",
  "/_matrix/client/v3/sync",
  "/_matrix/client/v1/media/config",
];

export async function checkAsClient(vantage: Vantage): Promise<Finding[]> {
  const { port, isIpLiteral } = parseServerName(vantage.tenant.serverName);
  return [
    await routesOf(vantage),
    ...(port === undefined && !isIpLiteral ? [await discoveryOf(vantage)] : []),
  ];
}

async function routesOf({ tenant, egress }: Vantage): Promise<Finding> {
  const check = "clients";
  const { publicUrl, suspension } = tenant;
  if (suspension !== undefined)
    return warned(check, "The tenant is suspended", `Run: insula tenant resume ${tenant.serverName}`);
  for (const path of GUARDED) {
    const { json, summary } = await look(egress, { url: publicUrl + path });
    if (stringAt(json, "errcode") === "M_MISSING_TOKEN") continue;
    return failed(
      check,
      summary,
      `Set public_url to where clients reach the tenant, list that host in its hosts, and route ${path} as "insula routes" says`,
    );
  }
  return passed(check, `${publicUrl} reaches the client API, sync and media`);
}

async function discoveryOf({ tenant: { serverName, publicUrl }, egress }: Vantage): Promise<Finding> {
  const check = "client discovery";
  const url = `https://${serverName}/.well-known/matrix/client`;
  const { status, json, allowsBrowsers, summary } = await look(egress, { url, redirects: 5 });
  const named = status === 200 ? stringAt(objectAt(json, "m.homeserver"), "base_url") : undefined;
  const fix = `Serve ${JSON.stringify({ "m.homeserver": { base_url: publicUrl } })} at ${url}, with Access-Control-Allow-Origin: *`;
  if (named === undefined) return warned(check, summary, fix);
  if (named.replace(/\/$/, "") !== publicUrl) return warned(check, `Clients are sent to ${named}`, fix);
  if (!allowsBrowsers) return warned(check, "Web clients are not allowed to read it", fix);
  return passed(check, `/.well-known/matrix/client sends clients to ${publicUrl}`);
}
