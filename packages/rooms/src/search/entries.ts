import { crc32 } from "node:zlib";
import { arrayAt, isJsonObject, type Pdu, stringAt, valueAt } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import { derivedPosition } from "../write/derived-position.ts";
import type { RoomDraft } from "../write/draft.ts";
import { termsOf } from "./terms.ts";

/** An entry's `kind` is its index here. https://spec.matrix.org/v1.19/client-server-api/#room_events */
export const KINDS = [false, true].flatMap((hasUrl) => [
  { type: "m.room.message", field: "body", hasUrl },
  { type: "m.room.name", field: "name", hasUrl },
  { type: "m.room.topic", field: "topic", hasUrl },
]);

const MAX_TERMS = 4000;
/** Repeats raise an event's rank, up to this many. */
const MAX_REPEATS = 3;

export function hashOf(text: string): number {
  return crc32(text) | 0;
}

/** Different terms may share a key, so what the index finds must be checked against the text. */
export function termKey(tenant: Tenant, term: string): number {
  return tenant.id * 2 ** 32 + crc32(term);
}

/** No word holds a space. */
export function roomKey(tenant: Tenant, roomNid: number): number {
  return termKey(tenant, ` ${roomNid}`);
}

function kindOf({ type, content }: Pdu): number {
  return KINDS.findIndex(
    (kind) => kind.type === type && kind.hasUrl === (valueAt(content, "url") !== undefined),
  );
}

/** Empty for an event that is not searched, as one that is encrypted or redacted is not. */
export function searchedText(pdu: Pdu): string {
  const field = KINDS[kindOf(pdu)]?.field;
  if (field === undefined) return "";
  const text = stringAt(pdu.content, field) ?? "";
  if (field !== "topic") return text;
  const topic = pdu.content["m.topic"];
  const plain = (isJsonObject(topic) ? arrayAt(topic, "m.text") : [])
    .filter(isJsonObject)
    .find((form) => (form.mimetype ?? "text/plain") === "text/plain");
  return [...new Set([text, stringAt(plain, "body") ?? ""])].join("\n");
}

export function indexEvent(draft: RoomDraft, event: StoredEvent): void {
  const { nid, roomNid, pdu } = event;
  const repeats = new Map<string, number>();
  const keys = [roomKey(draft.tenant, roomNid)];
  for (const term of termsOf(searchedText(pdu))) {
    const count = (repeats.get(term) ?? 0) + 1;
    repeats.set(term, count);
    if (count <= MAX_REPEATS && keys.push(termKey(draft.tenant, term)) > MAX_TERMS) break;
  }
  if (keys.length === 1) return;
  draft.statements.push(sql`
    INSERT INTO search_entries (tenant_id, position, nid, room_nid, sender_hash, kind, terms)
    VALUES ($tenant, ${derivedPosition(draft, event)}, ${nid}, ${roomNid}, ${hashOf(pdu.sender)}, ${kindOf(pdu)}, ${keys})`);
}

export function unindexEvent(draft: RoomDraft, { nid, pdu }: StoredEvent): void {
  if (kindOf(pdu) === -1) return;
  draft.statements.push(sql`
    DELETE FROM search_entries WHERE tenant_id = $tenant AND nid = ${nid}
      AND position = (SELECT position FROM events WHERE tenant_id = $tenant AND nid = ${nid})`);
}
