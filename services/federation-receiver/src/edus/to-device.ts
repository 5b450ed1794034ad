import { DeviceId } from "@insula/accounts/devices";
import { sendToDevices } from "@insula/accounts/to-device";
import { type Federation, requireUserOf } from "@insula/federation";
import {
  boundedString,
  isUserId,
  type JsonObject,
  jsonMap,
  JsonObjectSchema,
  type ServerName,
  UserId,
} from "@insula/protocol";
import { z } from "zod";

const MAX_RECIPIENTS = 2000;

const Messages = z.object({
  sender: UserId,
  type: boundedString(255),
  message_id: z.string(),
  messages: jsonMap(z.string(), z.unknown()).refine(({ size }) => size <= MAX_RECIPIENTS),
});
const ByDevice = jsonMap(DeviceId, JsonObjectSchema);

/** https://spec.matrix.org/v1.19/server-server-api/#send-to-device-messaging */
export async function receiveToDevice(
  { tenant }: Federation,
  origin: ServerName,
  content: JsonObject,
): Promise<void> {
  const { sender, type, message_id: messageId, messages: given } = Messages.parse(content);
  const messages = new Map<UserId, Map<string, JsonObject>>();
  for (const [userId, devices] of given) {
    const { data } = ByDevice.safeParse(devices);
    if (isUserId(userId) && data !== undefined) messages.set(userId, data);
  }
  await sendToDevices(tenant, {
    sender: requireUserOf(origin, sender),
    type,
    messages,
    transaction: [origin, messageId],
  });
}
