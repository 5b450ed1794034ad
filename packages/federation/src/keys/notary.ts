// https://spec.matrix.org/v1.19/server-server-api/#querying-keys-through-another-server
import { type JsonObject, objectAt, type ServerName, signJson, valueAt } from "@insula/protocol";
import type { Federation } from "../context.ts";
import { federatesWith } from "../requests/peer-lists.ts";
import { documentsOf, type KeptDocument } from "./documents.ts";
import { MAX_VALIDITY_MS, type WantedKeys } from "./fetch.ts";
import { publishedKeys } from "./published.ts";
import { refreshKeys } from "./ring.ts";

/**
 * The server's own documents, with our signature added. It is asked again unless those that we hold have the keys
 * and last long enough. No other notary is asked, since we vouch only for what we have seen.
 */
export async function vouchFor(
  federation: Federation,
  serverName: ServerName,
  { keyIds, validAt }: WantedKeys,
): Promise<JsonObject[]> {
  const { tenant } = federation;
  if (serverName === tenant.serverName) return [publishedKeys(tenant)];
  if (!federatesWith(tenant, serverName)) return [];
  const holds = ({ document }: KeptDocument, keyId: string): boolean =>
    ["verify_keys", "old_verify_keys"].some(
      (field) => valueAt(objectAt(document, field), keyId) !== undefined,
    );

  let documents = await documentsOf(tenant, serverName);
  const isFresh = documents[0] !== undefined && lasts(documents[0], validAt, tenant.clock.now());
  if (!isFresh || !keyIds.every((keyId) => documents.some((document) => holds(document, keyId)))) {
    await refreshKeys(federation, serverName);
    documents = await documentsOf(tenant, serverName);
  }
  const wanted = new Set([
    documents[0],
    ...keyIds.map((keyId) => documents.find((document) => holds(document, keyId))),
  ]);
  return [...wanted].flatMap((kept) =>
    kept ? [signJson(kept.document, tenant.serverName, tenant.signingKey)] : [],
  );
}

/** One is reused for half of its lifetime. Otherwise we would go on vouching for a key that had been revoked. */
function lasts({ document, fetchedAt }: KeptDocument, validAt: number, now: number): boolean {
  const validUntil = Number(document.valid_until_ts);
  return validUntil >= validAt && now < fetchedAt + Math.min(validUntil - fetchedAt, MAX_VALIDITY_MS) / 2;
}
