// Redactions that wait for their targets.
import { type EventId, redactionTarget } from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import type { RoomDraft } from "../write/draft.ts";

/** `roomId` has one more redaction that waits for its target. */
const EARLY_REDACTION = "early_redaction";
const MAX_CACHED = 1000;

/** By room. It may also hold targets that have arrived since. */
const awaitedTargets = localCache<ReadonlySet<EventId>>({
  share: 0.01,
  sizeOf: ({ size }) => 200 + 100 * size,
  onChange({ kind, roomId }, cache) {
    if (kind === EARLY_REDACTION && roomId !== undefined) cache.delete(roomId);
  },
});

export function awaitTarget(draft: RoomDraft, { nid, roomNid, roomId, pdu, version }: StoredEvent): void {
  const targetId = redactionTarget(pdu, version);
  if (targetId === undefined) return;
  draft.changes.push({ kind: EARLY_REDACTION, roomId });
  draft.statements.push(sql`
    INSERT INTO early_redactions (tenant_id, room_nid, target_id, nid)
    VALUES ($tenant, ${roomNid}, ${targetId}, ${nid}) ON CONFLICT DO NOTHING`);
}

/** Gives the redactions that waited for `target`, which wait no longer. */
export async function takeEarlyRedactions(draft: RoomDraft, target: StoredEvent): Promise<StoredEvent[]> {
  const where = sql`WHERE tenant_id = $tenant AND room_nid = ${target.roomNid} AND target_id = ${target.eventId}`;
  const rows = (await mayBeAwaited(draft, target.eventId))
    ? await draft.tenant.db.rows(sql<{ nid: number }>`SELECT nid FROM early_redactions ${where} LIMIT 100`)
    : [];
  const stored = await draft.graph.eventsByNid(rows.map(({ nid }) => nid));
  const inThisCommit = draft.graph
    .addedEvents()
    .filter(
      ({ outcome, pdu, version }) =>
        outcome === "accepted" && redactionTarget(pdu, version) === target.eventId,
    );
  const redactions = [...stored.values(), ...inThisCommit];
  if (redactions.length > 0) draft.statements.push(sql`DELETE FROM early_redactions ${where}`);
  return redactions;
}

async function mayBeAwaited({ tenant, room }: RoomDraft, eventId: EventId): Promise<boolean> {
  // After a conflict the room is read afresh, and may be ahead of what the cache has been told.
  if (tenant.feed.position < room.position) return true;
  const awaited = await awaitedTargets(tenant).get(room.roomId, async () => {
    const rows = await tenant.db.rows(sql<{ target_id: EventId }>`
      SELECT DISTINCT target_id FROM early_redactions
      WHERE tenant_id = $tenant AND room_nid = ${room.nid} LIMIT ${MAX_CACHED}`);
    return new Set(rows.map(({ target_id }) => target_id));
  });
  return awaited === undefined || awaited.size === MAX_CACHED || awaited.has(eventId);
}
