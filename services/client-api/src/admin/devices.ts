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
import { endpoint, Reply } from "@insula/http";
import { notFound, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { requireLocalUser } from "../moderation/local-user.ts";
import { OneUser, requireAccount, V2 } from "./route.ts";

const OneDevice = OneUser.extend({ deviceId: DeviceId });
const all = { ...V2, path: "/users/:userId/devices", params: OneUser } as const;
const one = { ...V2, path: "/users/:userId/devices/:deviceId", params: OneDevice } as const;

function describe(userId: UserId, device: Device): object {
  return {
    user_id: userId,
    device_id: device.deviceId,
    display_name: device.displayName,
    last_seen_ip: device.lastSeenAddress,
    last_seen_ts: device.lastSeenAt,
    last_seen_user_agent: device.lastSeenAgent,
  };
}

async function requireDevice(
  tenant: Tenant,
  { userId, deviceId }: z.output<typeof OneDevice>,
): Promise<Device> {
  await requireAccount(tenant, userId);
  const device = await findDevice(tenant, userId, deviceId);
  if (device === undefined) throw notFound("The user has no such device");
  return device;
}

async function remove(tenant: Tenant, userId: UserId, deviceIds: readonly string[]): Promise<object> {
  await requireAccount(tenant, userId);
  await deleteDevices(tenant, userId, { only: deviceIds });
  return {};
}

export const endpoints = [
  endpoint({
    ...all,
    method: "GET",
    async handle({ tenant, params: { userId } }) {
      await requireAccount(tenant, userId);
      const devices = (await listDevices(tenant, userId)).map((device) => describe(userId, device));
      return { devices, total: devices.length };
    },
  }),
  endpoint({
    ...all,
    method: "POST",
    body: z.object({ device_id: DeviceId }),
    audited: (body) => body,
    async handle({ tenant, params: { userId }, body }) {
      await requireLocalUser(tenant, userId);
      await createDevice(tenant, userId, body.device_id, undefined);
      return Reply.json({}, 201);
    },
  }),
  endpoint({
    ...one,
    method: "GET",
    handle: async ({ tenant, params }) => describe(params.userId, await requireDevice(tenant, params)),
  }),
  endpoint({
    ...one,
    method: "PUT",
    body: z.object({ display_name: DeviceName.nullish() }).prefault({}),
    async handle({ tenant, params, body: { display_name: name } }) {
      await requireDevice(tenant, params);
      if (name != null) await renameDevice(tenant, params.userId, params.deviceId, name);
      return {};
    },
  }),
  endpoint({
    ...one,
    method: "DELETE",
    handle: ({ tenant, params }) => remove(tenant, params.userId, [params.deviceId]),
  }),
  endpoint({
    ...V2,
    method: "POST",
    path: "/users/:userId/delete_devices",
    params: OneUser,
    body: z.object({ devices: z.array(DeviceId).max(1000) }),
    audited: (body) => body,
    handle: ({ tenant, params, body }) => remove(tenant, params.userId, body.devices),
  }),
];
