// Synapse's routes and shapes, which admin tools speak.
import { ensureNoticeSender } from "@insula/accounts";
import { endpoint, type Exchange, SYNAPSE_ADMIN_V1 } from "@insula/http";
import { boundedString, invalidParam, JsonObjectSchema, UserId } from "@insula/protocol";
import { transactionOf } from "@insula/rooms";
import { sendMessage, sendState } from "@insula/rooms/sending";
import { z } from "zod";
import { requireLocalUser } from "../moderation/local-user.ts";
import { quotaNotices } from "./quotas.ts";
import { openNoticeRoom } from "./room.ts";

const Notice = z.object({
  user_id: UserId,
  content: JsonObjectSchema,
  type: z.string().default("m.room.message"),
  state_key: z.string().optional(),
});

async function sendNotice(
  { tenant }: Exchange,
  { user_id: userId, type, state_key: stateKey, content }: z.output<typeof Notice>,
  transaction?: ReturnType<typeof transactionOf>,
): Promise<object> {
  await requireLocalUser(tenant, userId);
  if (type === "m.room.member") throw invalidParam("A notice cannot change who is in the notices room");
  const sender = await ensureNoticeSender(tenant);
  const roomId = await openNoticeRoom(tenant, sender, userId);
  const event = { type, sender, content };
  return {
    event_id: await (stateKey === undefined
      ? sendMessage(tenant, roomId, event, { transaction })
      : sendState(tenant, roomId, { ...event, stateKey })),
  };
}

const route = { under: SYNAPSE_ADMIN_V1, auth: "admin", body: Notice } as const;

export const endpoints = [
  endpoint({
    ...route,
    method: "POST",
    path: "/send_server_notice",
    handle: (call) => sendNotice(call, call.body),
  }),
  endpoint({
    ...route,
    method: "PUT",
    path: "/send_server_notice/:txnId",
    params: z.object({ txnId: boundedString(255) }),
    handle: (call) =>
      sendNotice(
        call,
        call.body,
        transactionOf(call.requester, ["notice", call.body.user_id], call.params.txnId),
      ),
  }),
];

export const jobs = [quotaNotices];
