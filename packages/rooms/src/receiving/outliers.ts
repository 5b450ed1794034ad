// An outlier is an event that we hold without its history, because other events rest on it.
import { authEventIds, type EncodedEvent, type EventId, type RoomId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { OUTCOMES } from "../events/stored-event.ts";
import { citedFirst } from "../graph/order.ts";
import { stateKeyOfEvent } from "../graph/resolve.ts";
import type { RoomState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { authorityIds, checkIsNoSecondCreate, checkOwnAuthority, judgedEvents } from "./checks.ts";

/** Each write holds the tenant's log while it commits, so a large state goes in many small ones. */
const EVENTS_PER_WRITE = 250;

/** Judges each event by its own auth events, and keeps it. One whose auth events are missing is left out. */
export async function storeOutliers(
  tenant: Tenant,
  roomId: RoomId,
  events: readonly EncodedEvent[],
): Promise<void> {
  const ordered = citedFirst(events, authEventIds);
  const createFirst = [
    ...new Set([...ordered.filter(({ pdu }) => pdu.type === "m.room.create"), ...ordered]),
  ];
  for (let start = 0; start < createFirst.length; start += EVENTS_PER_WRITE) {
    const part = createFirst.slice(start, start + EVENTS_PER_WRITE);
    await writeRoom(tenant, roomId, (draft) => judgeOutliers(draft, part));
  }
}

async function judgeOutliers(draft: RoomDraft, events: readonly EncodedEvent[]): Promise<void> {
  const { version } = draft.room;
  const ids = events.map(({ eventId }) => eventId);
  const judged = await judgedEvents(draft, [
    ...ids,
    ...events.flatMap((event) => authorityIds(event, version)),
  ]);
  const known = await draft.graph.eventsById(ids.filter((id) => !judged.has(id)));
  for (const given of events) {
    const event = known.get(given.eventId) ?? given;
    if (judged.has(event.eventId) || !authorityIds(event, version).every((id) => judged.has(id))) continue;
    const refusal = (await checkIsNoSecondCreate(draft, event)) ?? checkOwnAuthority(event, judged, version);
    const outcome = refusal === undefined ? "accepted" : "rejected";
    const placement = { stateBefore: undefined, outcome, known: known.get(event.eventId) } as const;
    judged.set(event.eventId, await draft.store(given, placement));
  }
}

interface Judged {
  readonly event_id: EventId;
  readonly nid: number;
  readonly room_nid: number;
  readonly usable: boolean;
}

function selectJudged(tenant: Tenant, ids: readonly EventId[]): Promise<Judged[]> {
  return tenant.db.rows(sql<Judged>`
    SELECT event_id, nid, room_nid, state_key IS NOT NULL AND outcome <> ${OUTCOMES.indexOf("rejected")} AS usable
    FROM events
    WHERE tenant_id = $tenant AND event_id = ANY (${ids}::text[]) AND outcome <> ${OUTCOMES.indexOf("unproven")}`);
}

/** Those of the events that have yet to be judged. It loads none. */
export async function unjudgedAmong(tenant: Tenant, ids: readonly EventId[]): Promise<EventId[]> {
  const judged = new Set((await selectJudged(tenant, ids)).map(({ event_id }) => event_id));
  return [...new Set(ids)].filter((id) => !judged.has(id));
}

/** The ids of a state, with a state event put in its place. Undefined unless that event was judged and stands. */
export async function idsAfter(
  tenant: Tenant,
  before: readonly EventId[],
  eventId: EventId,
): Promise<EventId[] | undefined> {
  const [event] = await selectJudged(tenant, [eventId]);
  if (event?.usable !== true) return undefined;
  const rows = await tenant.db.rows(sql<{ event_id: EventId }>`
    SELECT event_id FROM events WHERE tenant_id = $tenant AND event_id = ANY (${before}::text[])
      AND (type, state_key) = (SELECT type, state_key FROM events WHERE tenant_id = $tenant AND nid = ${event.nid})`);
  const replaced = new Set(rows.map(({ event_id }) => event_id));
  return [...before.filter((id) => !replaced.has(id)), eventId];
}

/**
 * The state that a peer describes by ids, less whatever is unknown, rejected or of another room. Only the events
 * in which it differs from the current state are loaded.
 */
export async function stateFromIds(draft: RoomDraft, ids: readonly EventId[]): Promise<RoomState> {
  const rows = await selectJudged(draft.tenant, ids);
  const wanted = new Set(
    rows.filter((row) => row.usable && row.room_nid === draft.room.nid).map(({ nid }) => nid),
  );
  const current = new Set(await draft.state.nids());
  const removed = await draft.graph.eventsByNid([...current].filter((nid) => !wanted.has(nid)));
  const added = await draft.graph.eventsByNid([...wanted].filter((nid) => !current.has(nid)));
  return draft.state.with([
    ...Array.from(removed.values(), (event) => [stateKeyOfEvent(event), undefined] as const),
    ...Array.from(added.values(), (event) => [stateKeyOfEvent(event), event.nid] as const),
  ]);
}
