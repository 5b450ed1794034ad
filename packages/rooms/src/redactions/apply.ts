import { encodePdu, redact } from "@insula/protocol";
import { DAY_MS } from "@insula/runtime";
import { positionOf, sql } from "@insula/store";
import { EVENT_CHANGE, REWRITE_CHANGE, WITHDRAWAL_CHANGE } from "../changes.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { forgetRelation } from "../relations/rows.ts";
import { unindexEvent } from "../search/entries.ts";
import { redactEdge } from "../threading/edges.ts";
import type { RoomDraft } from "../write/draft.ts";
import { awaitTarget, takeEarlyRedactions } from "./early.ts";
import { findTarget, hasPower, isUnproven, takesEffect } from "./rules.ts";

/** Says whether `event` is a redaction that must stay out of the timeline, in which case it is dealt with. */
export async function withholdRedaction(draft: RoomDraft, event: StoredEvent): Promise<boolean> {
  if (event.pdu.type !== "m.room.redaction" || !(await isUnproven(draft, event))) return false;
  await applyRedaction(draft, event);
  return true;
}

/** Does nothing for any other kind of event. */
export async function applyRedaction(draft: RoomDraft, redaction: StoredEvent): Promise<void> {
  if (redaction.pdu.type !== "m.room.redaction") return;
  const target = await findTarget(draft, redaction);
  if (target === undefined) awaitTarget(draft, redaction);
  else if (await takesEffect(draft, redaction, target)) await redactEvent(draft, target, redaction);
}

/** Applies a redaction that arrived before `event` did. */
export async function applyEarlyRedaction(draft: RoomDraft, event: StoredEvent): Promise<void> {
  const isLive = draft.changeOf(event) !== undefined;
  // No one can have known the id of an event that we have only just made.
  if (isLive && draft.tenant.owns(event.pdu.sender)) return;
  for (const redaction of await takeEarlyRedactions(draft, event)) {
    if (!(await takesEffect(draft, redaction, event))) continue;
    await redactEvent(draft, event, redaction);
    if (isLive && redaction.position === undefined && !(await hasPower(draft, redaction)))
      release(draft, redaction);
    return;
  }
}

function release(draft: RoomDraft, { nid, roomId }: StoredEvent): void {
  const change = { kind: EVENT_CHANGE, roomId, ref: nid };
  draft.changes.push({ kind: REWRITE_CHANGE, roomId, ref: nid }, change);
  draft.statements.push(sql`
    UPDATE events SET position = ${positionOf(change)} WHERE tenant_id = $tenant AND nid = ${nid}`);
}

async function redactEvent(draft: RoomDraft, target: StoredEvent, redaction: StoredEvent): Promise<void> {
  if (target.redactedBy !== undefined) return;
  const { nid, pdu, version } = target;
  const { settings, clock } = draft.tenant;
  if (settings.redaction_retention_days > 0) {
    const expiresAt = Math.round(clock.now() + settings.redaction_retention_days * DAY_MS);
    draft.statements.push(sql`
      INSERT INTO redacted_originals (tenant_id, nid, expires_at, json)
      VALUES ($tenant, ${nid}, ${expiresAt}, ${encodePdu(pdu, version)}) ON CONFLICT DO NOTHING`);
  }
  forgetRelation(draft, target);
  unindexEvent(draft, target);
  redactEdge(draft, target);
  if (target.verdict !== undefined)
    draft.changes.push({ kind: WITHDRAWAL_CHANGE, roomId: target.roomId, ref: nid });
  await draft.rewrite({ ...target, pdu: redact(pdu, version), redactedBy: redaction.nid });
}
