import { sendToDevices, wasSentToDevices } from "@insula/accounts/to-device";
import { endpoint } from "@insula/http";
import { boundedString, jsonMap, JsonObjectSchema } from "@insula/protocol";
import { z } from "zod";
import { byUser } from "./keys.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3sendtodeviceeventtypetxnid */
export const sendToDevice = endpoint({
  method: "PUT",
  path: "/sendToDevice/:type/:txnId",
  auth: "userOrGuest",
  evenIf: "suspended",
  rateLimit: "keys",
  maxBodyBytes: 8 * 1024 * 1024,
  params: z.object({ type: boundedString(255), txnId: z.string() }),
  body: z.object({ messages: byUser(jsonMap(boundedString(255), JsonObjectSchema)) }),
  async earlierAnswer({ tenant, requester: { userId, deviceId }, params: { type, txnId } }) {
    const name = { sender: userId, type, transaction: [deviceId, txnId] };
    return (await wasSentToDevices(tenant, name)) ? {} : undefined;
  },
  async handle({ tenant, requester, params, body }) {
    const transaction = [requester.deviceId, params.txnId];
    await sendToDevices(tenant, {
      sender: requester.userId,
      type: params.type,
      messages: body.messages,
      transaction,
    });
    return {};
  },
});
