import { endpoint, FEDERATION_V1, FEDERATION_V2, queryBoolean, Reply } from "@insula/http";
import { JsonObjectSchema } from "@insula/protocol";
import { previewEvents, stateOf } from "@insula/rooms";
import { z } from "zod";
import { admit } from "./admit.ts";
import { invite, inviteV1 } from "./invites.ts";
import { joinReply } from "./join-reply.ts";
import { EventPath } from "./member-event.ts";
import { makeEndpoint } from "./templates.ts";

const submission = { method: "PUT", auth: "server", params: EventPath, body: JsonObjectSchema } as const;

/** https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv2send_joinroomideventid */
const sendJoin = endpoint({
  ...submission,
  path: "/send_join/:roomId/:eventId",
  under: FEDERATION_V2,
  query: z.object({ omit_members: queryBoolean.default(false) }),
  async handle(call) {
    const { room, event } = await admit(call, call.body, "join");
    return Reply.jsonText(await joinReply(call.tenant, room, event, call.query.omit_members));
  },
});

/** Version 1, which the spec has dropped, wraps the same answer in a pair. */
const sendJoinV1 = endpoint({
  ...submission,
  path: "/send_join/:roomId/:eventId",
  under: FEDERATION_V1,
  async handle(call) {
    const { room, event } = await admit(call, call.body, "join");
    return Reply.jsonText(`[200,${await joinReply(call.tenant, room, event, false)}]`);
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv2send_leaveroomideventid */
const sendLeave = endpoint({
  ...submission,
  path: "/send_leave/:roomId/:eventId",
  under: FEDERATION_V2,
  async handle(call) {
    await admit(call, call.body, "leave");
    return {};
  },
});

const sendLeaveV1 = endpoint({
  ...submission,
  path: "/send_leave/:roomId/:eventId",
  under: FEDERATION_V1,
  async handle(call) {
    await admit(call, call.body, "leave");
    return [200, {}];
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv1send_knockroomideventid */
const sendKnock = endpoint({
  ...submission,
  path: "/send_knock/:roomId/:eventId",
  under: FEDERATION_V1,
  async handle(call) {
    const { room, event } = await admit(call, call.body, "knock");
    const preview = await previewEvents(stateOf(call.tenant, room), event.pdu.sender);
    const ofTheRoom = preview.filter(({ pdu }) => pdu.type !== "m.room.member");
    return { knock_room_state: ofTheRoom.map(({ pdu }) => pdu) };
  },
});

export const endpoints = [
  makeEndpoint("join"),
  makeEndpoint("knock"),
  makeEndpoint("leave"),
  sendJoin,
  sendJoinV1,
  sendKnock,
  sendLeave,
  sendLeaveV1,
  invite,
  inviteV1,
];
