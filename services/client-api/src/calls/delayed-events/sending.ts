import { findUser, requireActive } from "@insula/accounts";
import { limitRate } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { delayedTransaction, writeRoom } from "@insula/rooms";
import { prepareAppend } from "@insula/rooms/sending";
import { guard } from "@insula/store";
import { handleJob, jobKind, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { contentOf, type DelayedEvent, finaliseStatement, findDelayed, nextInRoom } from "./records.ts";

/** Its key is the room. One job for all of a room's events keeps them in order, even when many are overdue. */
export const sendDueEvents = jobKind("send-delayed-events", z.null());

const EVENTS_A_STEP = 20;

/**
 * Does nothing if the event has been finalised, or is not due by `dueBy`. The event and its outcome commit
 * together, so a race with a cancel, a restart or another replica has exactly one winner.
 */
export async function sendDelayed(tenant: Tenant, delayed: DelayedEvent, dueBy?: number): Promise<void> {
  const { delayId, sender, roomId, type, stateKey } = delayed;
  const user = await findUser(tenant, sender);
  if (user !== undefined) requireActive(user);
  if (user?.suspended) throw new MatrixError(403, "M_USER_SUSPENDED", "The sender's account is suspended");
  await limitRate(tenant, "message", sender);
  const template = { type, stateKey: stateKey ?? undefined, sender, content: contentOf(delayed) };
  const append = await prepareAppend(tenant, roomId, template);
  await writeRoom(tenant, roomId, async (draft) => {
    const current = await findDelayed(tenant, delayId);
    if (current?.finalisedAt !== null || current.dueAt > (dueBy ?? Infinity)) return;
    const { eventId } = await append(draft, { transaction: delayedTransaction(sender, delayId) });
    draft.statements.push(guard(finaliseStatement(tenant, delayId, { eventId, dueBy })));
  });
}

export const sendDueEventsHandler = handleJob(sendDueEvents, async ({ tenant, key: roomId }) => {
  for (let sent = 0; sent < EVENTS_A_STEP; sent++) {
    const next = await nextInRoom(tenant, roomId);
    if (next === undefined) return undefined;
    const now = tenant.clock.now();
    if (next.dueAt > now) return { payload: null, at: next.dueAt };
    try {
      await sendDelayed(tenant, next, now);
    } catch (error) {
      if (!(error instanceof MatrixError)) throw error;
      await tenant.db.run(finaliseStatement(tenant, next.delayId, { error, dueBy: now }));
    }
  }
  return { payload: null };
});
