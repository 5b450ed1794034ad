// What the notifier, which alone talks to application services, does for the other services.
import { call } from "@insula/bus";
import { RoomAlias, UserId } from "@insula/protocol";
import { applicationServicesOf, type Tenant } from "@insula/tenants";
import { z } from "zod";

/** Above the time that the notifier gives a service to answer. */
const timeoutMs = 30_000;

export const provideCall = call({
  name: "application-services.provide",
  request: z.union([UserId, RoomAlias]),
  reply: z.null(),
  timeoutMs,
});

export const pingCall = call({
  name: "application-services.ping",
  request: z.object({ serviceId: z.string(), transactionId: z.string().optional() }),
  reply: z.object({ durationMs: z.number() }),
  timeoutMs,
});

/** Gives JSON text: an object of the protocols that were described. Without a name it asks for them all. */
export const protocolsCall = call({
  name: "application-services.protocols",
  request: z.object({ protocol: z.string().optional() }),
  reply: z.string(),
  timeoutMs,
});

/** Gives JSON text: a list of what all services found. Without a protocol, `search` holds a Matrix id. */
export const thirdPartyCall = call({
  name: "application-services.third-party",
  request: z.object({
    kind: z.enum(["user", "location"]),
    protocol: z.string().optional(),
    search: z.string(),
  }),
  reply: z.string(),
  timeoutMs,
});

/**
 * Lets the services whose namespaces hold a missing user or alias create it. Says whether any was asked.
 * https://spec.matrix.org/v1.19/application-service-api/#querying
 */
export async function askToProvide(tenant: Tenant, name: UserId | RoomAlias): Promise<boolean> {
  if (!applicationServicesOf(tenant).some((service) => service.url && service.covers(name))) return false;
  await tenant.bus.request(provideCall, name);
  await tenant.catchUp();
  return true;
}
