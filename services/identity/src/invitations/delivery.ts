// https://spec.matrix.org/v1.19/identity-service-api/#invitation-storage
import { ADDRESS_ADDED_JOB } from "@insula/accounts/threepids";
import { askServer, type Federation, PeerError, v1 } from "@insula/federation";
import type { Egress } from "@insula/http";
import { MatrixError, serverNameOf, type UserId } from "@insula/protocol";
import { redeemInvite } from "@insula/rooms/third-party-invites";
import { announceJob, handleJob, type JobHandler } from "@insula/tenants";
import { z } from "zod";
import { changingBindings } from "../bindings/storage.ts";
import { signAsService } from "../keys/secrets.ts";
import { DELIVERY_JOB, findInvitation, handOver, type Invitation, markDelivered } from "./storage.ts";

/** The homeserver has the inviter's server make the invite before it answers. */
const TIMEOUT_MS = 90_000;
/** The inviter's server puts an invitation in the room only after its email has gone, and refuses it until then. */
const SETTLING_MS = 2 * 60_000;
const MIN_WAIT_MS = 500;

export function deliveryHandlers(egress: Egress): JobHandler[] {
  return [
    // The address is not bound by this: only those who had invited it learn whose it is.
    handleJob(ADDRESS_ADDED_JOB, async ({ tenant, key: address, payload: userId }) => {
      await changingBindings(tenant, (tx) => handOver(tenant, tx, address, userId));
      announceJob(tenant, DELIVERY_JOB);
    }),
    // Each invitation goes alone, so that one that cannot be honoured holds up no other.
    handleJob(DELIVERY_JOB, async ({ tenant, key: token }) => {
      const invitation = await findInvitation(tenant, token);
      if (invitation === undefined || invitation.recipient === null || invitation.delivered) return undefined;
      try {
        await deliver({ tenant, egress }, invitation, invitation.recipient);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        const now = tenant.clock.now();
        const ageMs = now - invitation.since;
        if (ageMs < SETTLING_MS) return { payload: null, at: now + Math.max(ageMs, MIN_WAIT_MS) };
        tenant.logger.info({ roomId: invitation.roomId, cause: error.message }, "an invitation was refused");
      }
      return undefined;
    }),
  ];
}

export async function deliver(federation: Federation, invitation: Invitation, mxid: UserId): Promise<void> {
  const { tenant } = federation;
  const { token, address, roomId, sender } = invitation;
  const signed = await signAsService(tenant, { mxid, token });
  if (tenant.owns(mxid)) {
    await redeemInvite(federation, { roomId, sender, mxid, token, signed });
  } else {
    const binding = { medium: "email", address, mxid };
    const body = await signAsService(tenant, {
      ...binding,
      invites: [{ ...binding, room_id: roomId, sender, signed }],
    });
    const send = (method: "PUT" | "POST"): Promise<unknown> =>
      askServer(
        federation,
        serverNameOf(mxid),
        { method, path: v1`/3pid/onbind`, body, timeoutMs: TIMEOUT_MS },
        z.unknown(),
      );
    await send("PUT").catch((error: unknown) => {
      // Synapse takes only a POST.
      if (error instanceof PeerError && error.isUnknownEndpoint) return send("POST");
      throw error;
    });
  }
  await markDelivered(tenant, token);
}

/** A homeserver's own "no", as opposed to a fault that may pass, or the error page of a proxy before it. */
function isRefusal(error: unknown): error is MatrixError {
  if (!(error instanceof MatrixError) || ![400, 403, 404].includes(error.status)) return false;
  return error.errcode !== "M_UNKNOWN" && error.errcode !== "M_UNRECOGNIZED";
}
