import { unbindHandler } from "@insula/accounts/identity-servers";
import { askServer, v1 } from "@insula/federation";
import type { ServiceContext } from "@insula/http";
import { parseJson, serverNameOf } from "@insula/protocol";
import { exchangeCall } from "@insula/rooms/third-party-invites";
import { runJobs } from "@insula/tenants";
import { z } from "zod";

/** The other server asks an identity server, and then sends us the invite, before it answers. */
const TIMEOUT_MS = 70_000;

export async function serveThirdPartyInvites({ platform, tenants, egress }: ServiceContext): Promise<void> {
  await runJobs(platform, tenants, [unbindHandler(egress)]);
  // https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv1exchange_third_party_inviteroomid
  await tenants.serve(exchangeCall, async (tenant, { roomId, sender, target, signed }) => {
    // Only the room knows the invitation's display name, so the other server replaces this one.
    const third_party_invite = { display_name: target, signed: parseJson(signed) };
    const content = { membership: "invite", third_party_invite };
    const body = { type: "m.room.member", room_id: roomId, sender, state_key: target, content };
    const path = v1`/exchange_third_party_invite/${roomId}`;
    const request = { method: "PUT", path, body, timeoutMs: TIMEOUT_MS } as const;
    await askServer({ tenant, egress }, serverNameOf(sender), request, z.unknown());
  });
}
