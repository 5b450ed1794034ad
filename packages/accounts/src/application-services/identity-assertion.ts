// https://spec.matrix.org/v1.19/application-service-api/#identity-assertion
import { type Endpoint, type Exchange, queryOf, type Requester, validate } from "@insula/http";
import { forbidden, MatrixError, UserId } from "@insula/protocol";
import type { ApplicationService } from "@insula/tenants";
import { z } from "zod";
import { DeviceId, findDevice, standInDevice } from "../devices/devices.ts";
import { requireStanding } from "../users/standing.ts";
import { findUserOrSender } from "./users.ts";

const Assertion = z.object({
  user_id: UserId.optional(),
  device_id: DeviceId.optional(),
  "org.matrix.msc3202.device_id": DeviceId.optional(),
});

/** The user, and perhaps the device, that a service says it acts as. */
export async function assertedIdentity(
  { tenant, request }: Exchange,
  service: ApplicationService,
  endpoint: Endpoint,
): Promise<Requester> {
  const asserted = validate(Assertion, queryOf(request), "query");
  const userId = asserted.user_id ?? service.sender;
  if (!service.covers(userId)) throw forbidden(`This application service may not act as ${userId}`);
  const user = await findUserOrSender(tenant, userId);
  if (user === undefined) throw forbidden(`This application service has not registered ${userId}`);
  requireStanding(tenant, user, endpoint);

  const deviceId = asserted.device_id ?? asserted["org.matrix.msc3202.device_id"];
  if (deviceId !== undefined && (await findDevice(tenant, userId, deviceId)) === undefined) {
    throw new MatrixError(400, "M_UNKNOWN_DEVICE", `${userId} has no such device: create it first`);
  }
  return { userId, deviceId: deviceId ?? standInDevice(service), isGuest: user.guest, service };
}
