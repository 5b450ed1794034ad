// https://github.com/matrix-org/matrix-spec-proposals/pull/1763
import { valueAt } from "@insula/protocol";
import { DAY_MS } from "@insula/runtime";
import { announceJob, jobDueByStatement, jobKind, type Tenant } from "@insula/tenants";
import { z } from "zod";
import type { StoredEvent } from "../events/stored-event.ts";
import type { RoomState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import type { StateChange } from "../write/hooks.ts";

const RETENTION = "m.room.retention";
const HOUR_MS = 60 * 60_000;
/** Workers look for later jobs by themselves. */
const SOON_MS = 10_000;

/** Its key is the room, and it is due when the oldest message is. Its payload is how far a purge has come. */
export const expireMessages = jobKind("expire-messages", z.number().nullable());

/** How long the room's messages are kept, in milliseconds. Undefined is for ever. */
export async function lifetimeIn({ settings }: Tenant, state: RoomState): Promise<number | undefined> {
  if (settings.retention === undefined) return undefined;
  const { default_days: usual = Infinity, min_days: least, max_days: most = Infinity } = settings.retention;
  const asked = valueAt(await state.content(RETENTION), "max_lifetime");
  const isAsked = typeof asked === "number" && Number.isSafeInteger(asked) && asked >= 0;
  const lifetime = Math.min(isAsked ? Math.max(asked, least * DAY_MS) : usual * DAY_MS, most * DAY_MS);
  return lifetime === Infinity ? undefined : Math.ceil(lifetime);
}

/** A little after the message expires, so that one purge takes many. */
export function purgeTime(sentAt: number, lifetime: number): number {
  const grain = Math.ceil(Math.min(lifetime / 24, HOUR_MS));
  return Math.min((Math.floor((sentAt + lifetime) / grain) + 1) * grain, Number.MAX_SAFE_INTEGER);
}

export async function scheduleExpiry(draft: RoomDraft, { pdu }: StoredEvent): Promise<void> {
  if (pdu.state_key !== undefined) return;
  const lifetime = await lifetimeIn(draft.tenant, draft.state);
  if (lifetime !== undefined) expireBy(draft, purgeTime(pdu.origin_server_ts, lifetime));
}

export function noticeRetention(draft: RoomDraft, { ended, begun }: StateChange): void {
  if (draft.tenant.settings.retention === undefined) return;
  if ([...ended, ...begun].some(({ pdu }) => pdu.type === RETENTION))
    expireBy(draft, draft.tenant.clock.now());
}

function expireBy({ tenant, room, statements, afterCommit }: RoomDraft, at: number): void {
  statements.push(jobDueByStatement(tenant, expireMessages, { key: room.roomId, payload: null, at }));
  if (at < tenant.clock.now() + SOON_MS) afterCommit.push(() => announceJob(tenant, expireMessages, at));
}
