import { pingCall } from "@insula/accounts/application-services";
import { CLIENT_V1, endpoint, type Requester, unstable } from "@insula/http";
import { boundedString, forbidden, RoomId } from "@insula/protocol";
import { setNetworkVisibility } from "@insula/rooms/directory";
import type { ApplicationService } from "@insula/tenants";
import { z } from "zod";
import { thirdPartyEndpoints } from "./third-party.ts";

function requireService({ service }: Requester): ApplicationService {
  if (service === undefined) throw forbidden("Only an application service may do this");
  return service;
}

/** https://spec.matrix.org/v1.19/application-service-api/#post_matrixclientv1appserviceappserviceidping */
const ping = endpoint({
  method: "POST",
  path: "/appservice/:serviceId/ping",
  under: [...CLIENT_V1, unstable("fi.mau.msc2659")],
  auth: "user",
  params: z.object({ serviceId: z.string() }),
  body: z.object({ transaction_id: boundedString(1024).nullish() }),
  async handle({ tenant, requester, params: { serviceId }, body }) {
    if (requireService(requester).id !== serviceId)
      throw forbidden("The token is another application service's");
    const transactionId = body.transaction_id ?? undefined;
    return { duration_ms: (await tenant.bus.request(pingCall, { serviceId, transactionId })).durationMs };
  },
});

/** https://spec.matrix.org/v1.19/application-service-api/#published-room-directories */
const publish = endpoint({
  method: "PUT",
  path: "/directory/list/appservice/:networkId/:roomId",
  auth: "user",
  rateLimit: "message",
  params: z.object({ networkId: boundedString(150), roomId: RoomId }),
  body: z.object({ visibility: z.enum(["public", "private"]) }),
  async handle({ tenant, requester, params: { networkId, roomId }, body }) {
    await setNetworkVisibility(
      tenant,
      requireService(requester).instanceId(networkId),
      roomId,
      body.visibility,
    );
    return {};
  },
});

export const endpoints = [ping, publish, ...thirdPartyEndpoints];
