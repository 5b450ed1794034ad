import { type JsonObject, signJson } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

const VALID_FOR_MS = 24 * 60 * 60_000;

/** https://spec.matrix.org/v1.19/server-server-api/#publishing-keys */
export function publishedKeys({ serverName, signingKey, oldKeys, clock }: Tenant): JsonObject {
  const keys = {
    server_name: serverName,
    valid_until_ts: clock.now() + VALID_FOR_MS,
    verify_keys: { [signingKey.keyId]: { key: signingKey.publicKey } },
    old_verify_keys: Object.fromEntries(
      oldKeys.map(({ keyId, publicKey, expiredAt }) => [keyId, { key: publicKey, expired_ts: expiredAt }]),
    ),
  };
  return signJson(keys, serverName, signingKey);
}
