import { endpoint, queryBoolean, queryList } from "@insula/http";
import { notFound, RoomAlias, RoomId, ServerName, UserId } from "@insula/protocol";
import { membersOf, NOW, RoomView } from "@insula/rooms";
import { describeRoom, joinByForce, listRooms, makeRoomAdmin, RoomOrder } from "@insula/rooms/administration";
import { locateRoom } from "@insula/rooms/aliases";
import { blockerOf, blocking, unblocking } from "@insula/rooms/blocking";
import { recordAdminAction } from "@insula/tenants";
import { z } from "zod";
import { requireLocalUser } from "../moderation/local-user.ts";
import { context } from "../reading/context.ts";
import { messages } from "../reading/messages.ts";
import { Direction } from "../reading/paging.ts";
import { type Call, RoomReader } from "../reading/reader.ts";
import { nextPage, OneRoom, paging, requireRoom, V1 } from "./route.ts";

const ByIdOrAlias = z.object({ room: z.union([RoomId, RoomAlias]) });
const OLD_ORDERS = { alphabetical: "name", size: "joined_members" } as const;
const Order = z.union([RoomOrder, z.enum(["alphabetical", "size"]).transform((old) => OLD_ORDERS[old])]);

const list = endpoint({
  ...V1,
  method: "GET",
  path: "/rooms",
  query: z.object({
    ...paging,
    order_by: Order.default("name"),
    dir: Direction.default("f"),
    search_term: z.string().max(1000).optional(),
    public_rooms: queryBoolean.optional(),
    empty_rooms: queryBoolean.optional(),
  }),
  async handle({ tenant, query }) {
    const {
      from,
      limit,
      order_by: order,
      search_term: term,
      public_rooms: isPublic,
      empty_rooms: isEmpty,
    } = query;
    const reversed = query.dir === "b";
    const { rooms, total } = await listRooms(tenant, {
      from,
      limit,
      order,
      reversed,
      term,
      isPublic,
      isEmpty,
    });
    const previous = from > 0 ? Math.max(0, from - limit) : undefined;
    return {
      rooms,
      offset: from,
      total_rooms: total,
      next_batch: nextPage(from, rooms, total),
      prev_batch: previous,
    };
  },
});

const details = endpoint({
  ...V1,
  method: "GET",
  path: "/rooms/:roomId",
  params: OneRoom,
  async handle({ tenant, params }) {
    const room = await describeRoom(tenant, params.roomId);
    if (room === undefined) throw notFound("There is no such room");
    return room;
  },
});

const members = endpoint({
  ...V1,
  method: "GET",
  path: "/rooms/:roomId/members",
  params: OneRoom,
  async handle({ tenant, params }) {
    const joined = await membersOf(tenant, await requireRoom(tenant, params.roomId), ["join"]);
    return { members: joined.map(({ userId }) => userId), total: joined.length };
  },
});

async function readAsAdmin(call: Call, roomId: RoomId): Promise<RoomReader> {
  return new RoomReader(call, await requireRoom(call.tenant, roomId), RoomView.JOINED_THROUGHOUT, new Set());
}

/** Unlike other reads, this one is audited: it shows conversations that the administrator has no part in. */
async function readMessagesAsAdmin(call: Call, roomId: RoomId): Promise<RoomReader> {
  const reader = await readAsAdmin(call, roomId);
  await recordAdminAction(call.tenant, {
    actor: call.requester.userId,
    action: "read messages",
    details: { roomId },
  });
  return reader;
}

const state = endpoint({
  ...V1,
  method: "GET",
  path: "/rooms/:roomId/state",
  params: OneRoom,
  query: z.object({ type: z.string().optional() }),
  async handle(call) {
    const reader = await readAsAdmin(call, call.params.roomId);
    const { type } = call.query;
    const events = (await reader.stateAt(NOW)).filter(({ pdu }) => type === undefined || pdu.type === type);
    return { state: await reader.present(events) };
  },
});

const block = { ...V1, path: "/rooms/:roomId/block", params: OneRoom } as const;

const getBlock = endpoint({
  ...block,
  method: "GET",
  async handle({ tenant, params }) {
    const blocker = await blockerOf(tenant, params.roomId);
    return { block: blocker !== undefined, user_id: blocker };
  },
});

const setBlock = endpoint({
  ...block,
  method: "PUT",
  body: z.object({ block: z.boolean() }),
  audited: (body) => body,
  async handle({ tenant, requester, params: { roomId }, body }) {
    await tenant.commit(body.block ? blocking(roomId, requester.userId) : unblocking(roomId));
    return body;
  },
});

const makeAdmin = endpoint({
  ...V1,
  method: "POST",
  path: "/rooms/:room/make_room_admin",
  params: ByIdOrAlias,
  body: z.object({ user_id: UserId.optional() }).prefault({}),
  audited: (body) => body,
  async handle({ tenant, requester, params, body: { user_id: target = requester.userId } }) {
    const { roomId } = await requireRoom(tenant, (await locateRoom(tenant, params.room)).roomId);
    if (tenant.owns(target)) await requireLocalUser(tenant, target);
    await makeRoomAdmin(tenant, roomId, target);
    return {};
  },
});

const join = endpoint({
  ...V1,
  method: "POST",
  path: "/join/:room",
  params: ByIdOrAlias,
  query: z.object({ server_name: queryList(ServerName) }),
  body: z.object({ user_id: UserId }),
  audited: (body) => body,
  async handle({ tenant, requester, params, query, body: { user_id: userId } }) {
    await requireLocalUser(tenant, userId);
    const { roomId, servers } = await locateRoom(tenant, params.room, query.server_name);
    await joinByForce(tenant, { roomId, userId, via: servers }, requester.userId);
    return { room_id: roomId };
  },
});

export const endpoints = [
  list,
  details,
  members,
  state,
  messages({ ...V1, open: readMessagesAsAdmin }),
  context({ ...V1, open: readMessagesAsAdmin }),
  getBlock,
  setBlock,
  makeAdmin,
  join,
];
