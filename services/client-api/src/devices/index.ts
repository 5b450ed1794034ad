// https://spec.matrix.org/v1.19/client-server-api/#device-management
import {
  createDevice,
  deleteDevices,
  type Device,
  DeviceId,
  DeviceName,
  findDevice,
  listDevices,
  renameDevice,
} from "@insula/accounts/devices";
import { endpoint, type Exchange, Reply, type Requester, validate } from "@insula/http";
import { type JsonObject, notFound } from "@insula/protocol";
import { z } from "zod";
import { AuthData, requireInteractiveAuth } from "../interactive-auth/index.ts";

type Call = Exchange & { readonly requester: Requester };

const params = z.object({ deviceId: z.string() });

const list = endpoint({
  method: "GET",
  path: "/devices",
  auth: "userOrGuest",
  handle: async ({ tenant, requester }) => ({
    devices: (await listDevices(tenant, requester.userId)).map(clientDevice),
  }),
});

const get = endpoint({
  method: "GET",
  path: "/devices/:deviceId",
  auth: "userOrGuest",
  params,
  handle: async (call) => clientDevice(await requireDevice(call, call.params.deviceId)),
});

const rename = endpoint({
  method: "PUT",
  path: "/devices/:deviceId",
  auth: "userOrGuest",
  evenIf: "suspended",
  rateLimit: "account",
  params,
  body: z.object({ display_name: DeviceName.nullish() }),
  async handle(call) {
    const {
      tenant,
      requester: { userId, service },
      params: { deviceId },
    } = call;
    const name = call.body.display_name ?? undefined;
    // https://spec.matrix.org/v1.19/application-service-api/#device-management
    if (service && (await findDevice(tenant, userId, deviceId)) === undefined) {
      await createDevice(tenant, userId, validate(DeviceId, deviceId, "path"), name);
      return Reply.json({}, 201);
    }
    const { displayName } = await requireDevice(call, deviceId);
    if (name !== undefined && name !== displayName) await renameDevice(tenant, userId, deviceId, name);
    return {};
  },
});

const deleteOne = endpoint({
  method: "DELETE",
  path: "/devices/:deviceId",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "account",
  params,
  body: z.object({ auth: AuthData }).optional(),
  handle: (call) => confirmAndDelete(call, [call.params.deviceId], call.body?.auth),
});

const deleteMany = endpoint({
  method: "POST",
  path: "/delete_devices",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "account",
  body: z.object({ devices: z.array(z.string()).max(1000), auth: AuthData }),
  handle: (call) => confirmAndDelete(call, call.body.devices, call.body.auth),
});

export const endpoints = [list, get, rename, deleteOne, deleteMany];

async function confirmAndDelete(
  call: Call,
  deviceIds: readonly string[],
  auth: JsonObject | null | undefined,
): Promise<object> {
  if (!call.requester.service)
    await requireInteractiveAuth(call, auth, {
      name: "delete_devices",
      description: deviceIds.length === 1 ? "sign out a device" : `sign out ${deviceIds.length} devices`,
      request: deviceIds,
    });
  await deleteDevices(call.tenant, call.requester.userId, { only: deviceIds });
  return {};
}

async function requireDevice({ tenant, requester }: Call, deviceId: string): Promise<Device> {
  const device = await findDevice(tenant, requester.userId, deviceId);
  if (device === undefined) throw notFound("You have no such device");
  return device;
}

function clientDevice(device: Device): object {
  return {
    device_id: device.deviceId,
    display_name: device.displayName ?? undefined,
    last_seen_ip: device.lastSeenAddress ?? undefined,
    last_seen_ts: device.lastSeenAt ?? undefined,
  };
}
