// https://spec.matrix.org/v1.19/client-server-api/#server-notices
import { ensureNoticeSender } from "@insula/accounts";
import { dayOf, isUsedUp, type Quota, QUOTA_NOTICE_JOB, QUOTAS } from "@insula/accounts/quotas";
import type { EventId, RoomId, UserId } from "@insula/protocol";
import { transactionOf, writeRoom } from "@insula/rooms";
import { sendMessage } from "@insula/rooms/sending";
import { DAY_MS } from "@insula/runtime";
import { sql } from "@insula/store";
import { adminContactOf, handleJob, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { findNoticeRoom, openNoticeRoom } from "./room.ts";

interface Notice {
  readonly user_id: UserId;
  readonly quota: Quota;
  readonly transaction_id: string;
  readonly event_id: EventId | null;
}

const NOTICES_PER_STEP = 50;

const Pinned = z.array(z.string()).catch([]);

export const quotaNotices = handleJob(QUOTA_NOTICE_JOB, async ({ tenant }) => {
  const usedUp: Quota[] = [];
  for (const quota of ["users", "monthly_active_users", "media_bytes"] as const) {
    if (await isUsedUp(tenant, quota)) usedUp.push(quota);
  }
  const outdated = await tenant.db.rows(sql<Notice>`
    SELECT user_id, quota, transaction_id, event_id FROM quota_notices
    WHERE tenant_id = $tenant AND (event_id IS NULL OR quota <> ALL (${usedUp}::text[])) LIMIT ${NOTICES_PER_STEP}`);
  for (const notice of outdated) await (usedUp.includes(notice.quota) ? putUp : takeDown)(tenant, notice);
  if (outdated.length === NOTICES_PER_STEP) return { payload: null };
  if (usedUp.length === 0) return undefined;
  // A quota also gets room as users leave or fall quiet, of which nothing tells this job.
  return { payload: null, at: (dayOf(tenant.clock.now()) + 1) * DAY_MS };
});

async function putUp(tenant: Tenant, notice: Notice): Promise<void> {
  const sender = await ensureNoticeSender(tenant);
  const roomId = await openNoticeRoom(tenant, sender, notice.user_id);
  const content = {
    msgtype: "m.server_notice",
    body: QUOTAS[notice.quota].message,
    server_notice_type: "m.server_notice.usage_limit_reached",
    limit_type: QUOTAS[notice.quota].limitType,
    admin_contact: adminContactOf(tenant),
  };
  const transaction = transactionOf({ userId: sender, deviceId: "quotas" }, [], notice.transaction_id);
  const eventId = await sendMessage(
    tenant,
    roomId,
    { type: "m.room.message", sender, content },
    { transaction },
  );
  await setPinned(tenant, { roomId, sender, eventId }, true);
  await tenant.db.run(sql`UPDATE quota_notices SET event_id = ${eventId} WHERE ${rowOf(notice)}`);
}

async function takeDown(tenant: Tenant, notice: Notice): Promise<void> {
  const sender = await ensureNoticeSender(tenant);
  const roomId = await findNoticeRoom(tenant, sender, notice.user_id);
  const eventId = notice.event_id;
  if (roomId !== undefined && eventId !== null) await setPinned(tenant, { roomId, sender, eventId }, false);
  await tenant.db.run(sql`DELETE FROM quota_notices WHERE ${rowOf(notice)}`);
}

function setPinned(
  tenant: Tenant,
  { roomId, sender, eventId }: { roomId: RoomId; sender: UserId; eventId: EventId },
  pin: boolean,
): Promise<void> {
  const type = "m.room.pinned_events";
  return writeRoom(tenant, roomId, async (draft) => {
    const before = Pinned.parse((await draft.state.get(type, ""))?.pdu.content["pinned"]);
    if (before.includes(eventId) === pin) return;
    const pinned = pin ? [...before, eventId] : before.filter((other) => other !== eventId);
    await draft.append({ type, stateKey: "", sender, content: { pinned } });
  });
}

function rowOf({ user_id: userId, quota }: Notice): ReturnType<typeof sql> {
  return sql`tenant_id = $tenant AND user_id = ${userId} AND quota = ${quota}`;
}
