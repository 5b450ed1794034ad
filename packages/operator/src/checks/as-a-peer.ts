// https://spec.matrix.org/v1.19/server-server-api/#server-discovery
import { askServer, federatesWith, locateServer, PeerError, v1 } from "@insula/federation";
import type { Egress } from "@insula/http";
import { objectAt, parseServerName, stringAt, verifyJson } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { failed, type Finding, passed, warned } from "./findings.ts";
import { look, type Sight } from "./look.ts";

export interface Vantage {
  readonly tenant: Tenant;
  /** Makes the exceptions that the deployment's settings make. */
  readonly egress: Egress;
  /** Verifies every certificate. */
  readonly strict: Egress;
}

const KEYS = "/_matrix/key/v2/server";

/** Finds the tenant by its name and calls it, step by step as another server does. Stops at a step that fails. */
export async function checkAsPeer({ tenant, egress, strict }: Vantage): Promise<Finding[]> {
  const { origin, host } = await locateServer({ tenant, egress }, tenant.serverName);
  const request = { url: origin + KEYS, headers: { host } };
  const verified = await look(strict, request);
  const sight = verified.status === 0 ? await look(egress, request) : verified;
  const findings = [
    delegationOf(tenant, origin, host, sight.status !== 0),
    connectionOf(host, verified, sight),
  ];
  if (sight.status === 0) return findings;
  const keys = keysOf(tenant, host, sight);
  return [...findings, keys, ...(keys.result === "ok" ? await signedRequestOf(tenant, egress) : [])];
}

function delegationOf(
  { serverName, publicUrl }: Tenant,
  origin: string,
  host: string,
  answers: boolean,
): Finding {
  const check = "delegation";
  const { port, isIpLiteral } = parseServerName(serverName);
  if (port !== undefined || isIpLiteral) return passed(check, `The name itself sends peers to ${origin}`);
  if (host !== serverName) return passed(check, `/.well-known/matrix/server sends peers to ${origin}`);
  if (origin !== `https://${serverName}:8448`) return passed(check, `An SRV record sends peers to ${origin}`);
  const detail = `There is no /.well-known/matrix/server and no SRV record, so peers try ${origin}`;
  if (answers) return passed(check, detail);
  const url = new URL(publicUrl);
  const delegation = JSON.stringify({ "m.server": `${url.hostname}:${url.port || 443}` });
  return failed(
    check,
    detail,
    `Serve ${delegation} at https://${serverName}/.well-known/matrix/server, or open port 8448`,
  );
}

function connectionOf(host: string, verified: Sight, lenient: Sight): Finding {
  const name = host.replace(/:\d+$/, "");
  if (verified.status !== 0) return passed("TLS", `The certificate is valid for ${name}`);
  const { summary } = lenient.status === 0 ? lenient : verified;
  if (lenient.status !== 0 || /certificate|altnames/i.test(summary)) {
    const fix = `Serve a current certificate for ${name} from a public authority, with its whole chain`;
    return lenient.status === 0
      ? failed("TLS", summary, fix)
      : warned("TLS", summary, `Only INSULA_EGRESS_INSECURE_HOSTS lets this pass. ${fix}`);
  }
  if (summary.includes("INSULA_EGRESS_ALLOW")) {
    return failed(
      "connection",
      summary,
      `Give ${name} a public address; or, if only this network sees a private one, allow it`,
    );
  }
  return failed(
    "connection",
    summary,
    `Check that ${name} is in the DNS, and that the port is open and speaks TLS`,
  );
}

function keysOf(
  { serverName, signingKey, clock }: Tenant,
  host: string,
  { status, json, summary }: Sight,
): Finding {
  const check = "keys";
  const answeredFor = stringAt(json, "server_name");
  if (status !== 200 || answeredFor !== serverName) {
    const detail =
      status === 200 && answeredFor !== undefined ? `${host} answers for ${answeredFor}` : summary;
    return failed(
      check,
      detail,
      `Route /_matrix/key as "insula routes" says, pass Host unchanged, and list ${host} in the tenant's hosts`,
    );
  }
  const { keyId, publicKey } = signingKey;
  if (stringAt(objectAt(objectAt(json, "verify_keys"), keyId), "key") !== publicKey) {
    return failed(
      check,
      `${host} does not publish ${keyId}, which this tenant signs with`,
      "Another server, or a cache in front of this one, answers for the name: point the name here",
    );
  }
  if (!verifyJson(json, serverName, keyId, publicKey) || !(Number(json["valid_until_ts"]) > clock.now())) {
    return failed(
      check,
      "The published keys are out of date, or their signature is not valid",
      "Stop the proxy from caching or changing replies, and check the servers' clocks",
    );
  }
  return passed(check, `${keyId} is published, and signs for ${serverName}`);
}

/** A signature covers the path, so a proxy that decodes it breaks federation, and only for some ids. */
async function signedRequestOf(tenant: Tenant, egress: Egress): Promise<Finding[]> {
  const check = "signed requests";
  if (!federatesWith(tenant, tenant.serverName)) return [];
  const path = v1`/event/${"$not/an+event"}`;
  const refusal = await askServer({ tenant, egress }, tenant.serverName, { path }, z.unknown()).catch(
    (error: unknown) => {
      if (!(error instanceof PeerError)) throw error;
      return error;
    },
  );
  if (refusal instanceof PeerError && refusal.errcode === "M_NOT_FOUND") {
    return [passed(check, "A signed request arrives unchanged")];
  }
  const detail =
    refusal instanceof PeerError ? refusal.message : "A request for an unknown event was not refused";
  return [
    failed(
      check,
      detail,
      'Route /_matrix/federation as "insula routes" says, with its Authorization header and without decoding the path (nginx: no path in proxy_pass; Apache: nocanon)',
    ),
  ];
}
