import { matchesGlob } from "../glob.ts";
import { parseServerName, type ServerName } from "../identifiers/server-name.ts";
import { arrayAt, type Json, type JsonObject } from "../json/values.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#mroomserver_acl */
export function isServerAllowed(aclContent: JsonObject | undefined, serverName: ServerName): boolean {
  if (aclContent === undefined) return true;
  const { host, isIpLiteral } = parseServerName(serverName);
  if (isIpLiteral && aclContent.allow_ip_literals === false) return false;

  const matches = (pattern: Json): boolean =>
    typeof pattern === "string" && matchesGlob(pattern, host, { ignoreCase: true });
  return !arrayAt(aclContent, "deny").some(matches) && arrayAt(aclContent, "allow").some(matches);
}
