// https://github.com/matrix-org/matrix-spec-proposals/pull/3814

import { deleteDevices, DeviceId, DeviceName } from "@insula/accounts/devices";
import { dehydrateDevice, KeyUpload, requireDehydratedDevice } from "@insula/accounts/keys";
import { readInbox } from "@insula/accounts/to-device";
import { endpoint, type Exchange, type Requester, unstable } from "@insula/http";
import { forbidden, JsonObjectSchema, missingParam } from "@insula/protocol";
import { paginationToken, PositionToken } from "@insula/rooms";
import { z } from "zod";

const route = {
  under: [unstable("org.matrix.msc3814.v1")],
  path: "/dehydrated_device",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "keys",
} as const;

const put = endpoint({
  ...route,
  method: "PUT",
  body: KeyUpload.extend({
    device_id: DeviceId,
    device_data: JsonObjectSchema.refine(
      ({ algorithm }) => typeof algorithm === "string",
      "it needs an algorithm",
    ),
    initial_device_display_name: DeviceName.optional(),
  }),
  async handle({ tenant, requester, body }) {
    if (!body.device_keys) throw missingParam("A dehydrated device needs device_keys");
    const device = {
      deviceId: body.device_id,
      data: body.device_data,
      name: body.initial_device_display_name,
    };
    await dehydrateDevice(tenant, requester.userId, device, body);
    return { device_id: body.device_id };
  },
});

const get = endpoint({
  ...route,
  method: "GET",
  async handle({ tenant, requester }) {
    const { deviceId, data } = await requireDehydratedDevice(tenant, requester.userId);
    return { device_id: deviceId, device_data: data };
  },
});

const remove = endpoint({
  ...route,
  method: "DELETE",
  async handle({ tenant, requester }) {
    const { deviceId } = await requireDehydratedDevice(tenant, requester.userId);
    await deleteDevices(tenant, requester.userId, { only: [deviceId] });
    return { device_id: deviceId };
  },
});

const eventsRoute = {
  ...route,
  path: "/dehydrated_device/:deviceId/events",
  params: z.object({ deviceId: z.string() }),
} as const;

const events = endpoint({
  ...eventsRoute,
  method: "GET",
  query: z.object({ from: PositionToken.optional() }),
  async handle(call) {
    const page = await readMessages(call, call.params.deviceId, call.query.from);
    return { events: page.events, next_batch: page.more ? paginationToken(page.reached) : undefined };
  },
});

/** The deployed form, whose clients go on until a batch is empty. */
const eventsByPost = endpoint({
  ...eventsRoute,
  method: "POST",
  body: z.object({ next_batch: PositionToken.nullish() }).optional(),
  async handle(call) {
    const page = await readMessages(call, call.params.deviceId, call.body?.next_batch ?? undefined);
    return { events: page.events, next_batch: paginationToken(page.reached) };
  },
});

/** Reading deletes nothing, so that another device can start again if this one gives up. */
async function readMessages(
  { tenant, requester: { userId } }: Exchange & { readonly requester: Requester },
  deviceId: string,
  after = 0,
): ReturnType<typeof readInbox> {
  if ((await requireDehydratedDevice(tenant, userId)).deviceId !== deviceId) {
    throw forbidden("That is not your dehydrated device");
  }
  return readInbox(tenant, { userId, deviceId }, after, tenant.feed.position);
}

export const dehydrationEndpoints = [put, get, remove, events, eventsByPost];
