import { askServer, type Federation } from "@insula/federation";
import {
  JsonObjectSchema,
  objectAt,
  parseJson,
  POLICY_KEY_ID,
  type ServerName,
  stringAt,
} from "@insula/protocol";

const MAX_REPLY_BYTES = 16 * 1024;

/** https://spec.matrix.org/v1.19/server-server-api/#post_matrixpolicyv1sign */
export async function askPolicyServer(
  federation: Federation,
  server: ServerName,
  event: string,
): Promise<string> {
  const path = "/_matrix/policy/v1/sign";
  const request = { method: "POST", path, body: parseJson(event), maxBytes: MAX_REPLY_BYTES } as const;
  const signatures = await askServer(federation, server, request, JsonObjectSchema);
  return stringAt(objectAt(signatures, server), POLICY_KEY_ID) ?? "";
}
