import type { Requester } from "@insula/http";
import { MatrixError, notFound } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { type DelayedEvent, finaliseStatement, findDelayed, restartDelay } from "./records.ts";
import { sendDelayed } from "./sending.ts";

export const Action = z.enum(["send", "cancel", "restart"]);
type Action = z.output<typeof Action>;

/** With no requester, knowing the id is the right to the event. */
export async function requireDelayed(
  tenant: Tenant,
  requester: Requester | undefined,
  delayId: string,
): Promise<DelayedEvent> {
  const delayed = await findDelayed(tenant, delayId);
  if (delayed === undefined || (requester !== undefined && delayed.sender !== requester.userId)) {
    throw notFound("You have no such delayed event");
  }
  return delayed;
}

/** Says whether the event ends up as asked, even if an earlier request saw to that. */
export async function perform(tenant: Tenant, delayed: DelayedEvent, action: Action): Promise<boolean> {
  const { delayId, finalisedAt } = delayed;
  if (action === "restart") return restartDelay(tenant, delayId);
  if (action === "cancel") await tenant.db.run(finaliseStatement(tenant, delayId, {}));
  else if (finalisedAt === null) await sendDelayed(tenant, delayed);
  const wasSent = (await findDelayed(tenant, delayId))?.eventId != null;
  return wasSent === (action === "send");
}

export function noLongerScheduled(): MatrixError {
  return notFound("That event is no longer scheduled");
}

/** A client whose heartbeat came too late schedules a new event when it is told that the old one is not found. */
export function refusalOf(delayed: DelayedEvent, action: Action): MatrixError {
  const wasCancelled = delayed.finalisedAt !== null && delayed.eventId === null;
  if (action === "restart" && !wasCancelled) return noLongerScheduled();
  return new MatrixError(
    409,
    "M_UNKNOWN",
    `That event has been ${action === "cancel" ? "sent" : "cancelled"} already`,
  );
}
