// The client that asked for a new room does not learn of an invite that failed, so the server tries it again.
import { findUser } from "@insula/accounts";
import { JsonObjectSchema, MatrixError, parseJson, RoomId, stringifyJson, UserId } from "@insula/protocol";
import { backOffMs, DAY_MS } from "@insula/runtime";
import type { Statement } from "@insula/store";
import {
  cancelJobStatement,
  handleJob,
  jobKind,
  jobStatement,
  scheduleJob,
  type Tenant,
} from "@insula/tenants";
import { z } from "zod";
import { inviteAs } from "../membership/invite.ts";
import type { ImposedChange } from "../membership/member-event.ts";
import { findState } from "../state/room-state.ts";

const REPORTED_REFUSALS = new Set(["M_INVITE_BLOCKED", "M_UNSUPPORTED_ROOM_VERSION"]);
const WAITS = { firstMs: 1000, maxMs: 60 * 60_000, spread: true };
/** Longer than the request's own attempt can last. */
const TAKE_OVER_MS = 6 * 60_000;

/** `content` is JSON text. */
const Waiting = z.object({
  roomId: RoomId,
  sender: UserId,
  target: UserId,
  content: z.string(),
  since: z.number(),
  retries: z.int(),
});

const retryInvite = jobKind("retry-invite", Waiting);

function jobFor(
  { clock }: Tenant,
  { roomId, sender, target, content = {} }: ImposedChange,
  waitMs: number,
): { key: string; payload: z.output<typeof Waiting>; at: number } {
  const since = clock.now();
  const payload = { roomId, sender, target, content: stringifyJson(content), since, retries: 0 };
  return { key: `${roomId} ${target}`, payload, at: since + waitMs };
}

/** Stored with the room, so that the invite outlives a process that dies before `sendInvite` is through. */
export function promiseInvite(tenant: Tenant, invite: ImposedChange): Statement {
  return jobStatement(tenant, retryInvite, jobFor(tenant, invite, TAKE_OVER_MS));
}

/** Gives the refusal, if it is one that the spec has the client told of. */
export async function sendInvite(tenant: Tenant, invite: ImposedChange): Promise<MatrixError | undefined> {
  const { roomId, target } = invite;
  const outcome = await attempt(tenant, invite);
  const job = jobFor(tenant, invite, backOffMs(0, WAITS));
  try {
    if (outcome === "may pass") await scheduleJob(tenant, retryInvite, job);
    else await tenant.db.run(cancelJobStatement(retryInvite, job.key));
  } catch (error) {
    // The room exists, and the client must be told so. The job that was stored with it still stands.
    tenant.logger.warn({ err: error, roomId, target }, "the outcome of an invite was not stored");
  }
  if (!(outcome instanceof MatrixError && REPORTED_REFUSALS.has(outcome.errcode))) return undefined;
  const told = `The room was created, but ${target} was not invited. ${outcome.message}`;
  return new MatrixError(outcome.status, outcome.errcode, told, { room_id: roomId });
}

export const retryInviteJob = handleJob(retryInvite, async ({ tenant, payload }) => {
  const { roomId, sender, target, since } = payload;
  if (tenant.clock.now() > since + DAY_MS) {
    tenant.logger.warn({ roomId, target }, "an invite to a new room was given up");
    return undefined;
  }
  const state = await findState(tenant, roomId);
  // Any membership is newer than this invite, which must not undo a rejection or a kick.
  if (state === undefined || (await state.get("m.room.member", target)) !== undefined) return undefined;
  if ((await findUser(tenant, sender))?.suspended === true) return undefined;
  const content = JsonObjectSchema.parse(parseJson(payload.content));
  if ((await attempt(tenant, { roomId, sender, target, content })) !== "may pass") return undefined;
  const retries = payload.retries + 1;
  return { payload: { ...payload, retries }, at: tenant.clock.now() + backOffMs(retries, WAITS) };
});

async function attempt(tenant: Tenant, invite: ImposedChange): Promise<"sent" | "may pass" | MatrixError> {
  try {
    await inviteAs(tenant, invite);
    return "sent";
  } catch (error) {
    const { roomId, target } = invite;
    if (error instanceof MatrixError && error.status < 500 && error.status !== 429) {
      tenant.logger.warn({ err: error, roomId, target }, "an invite to a new room was refused");
      return error;
    }
    tenant.logger.info({ err: error, roomId, target }, "an invite to a new room will be tried again");
    return "may pass";
  }
}
