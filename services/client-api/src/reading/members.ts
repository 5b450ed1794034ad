import { CLIENT_ORIGINAL, endpoint } from "@insula/http";
import {
  forbidden,
  type JsonObject,
  type Membership,
  membershipOf,
  RoomId,
  stringAt,
} from "@insula/protocol";
import {
  findRoom,
  listEvents,
  membersOf,
  NOW,
  PositionToken,
  type Room,
  roomsOfUser,
  stateOf,
} from "@insula/rooms";
import { awaitMembers, wholeSince } from "@insula/rooms/partial-state";
import { z } from "zod";
import { type Call, readWholeRoom } from "./reader.ts";

const params = z.object({ roomId: RoomId });
const MembershipParam = z.enum(["join", "invite", "knock", "leave", "ban"]).optional();

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomidmembers */
export const members = endpoint({
  method: "GET",
  path: "/rooms/:roomId/members",
  under: CLIENT_ORIGINAL,
  auth: "userOrGuest",
  params,
  query: z.object({
    at: PositionToken.optional(),
    membership: MembershipParam,
    not_membership: MembershipParam,
  }),
  async handle(call) {
    const { at = NOW, membership: only, not_membership: except } = call.query;
    const reader = await readWholeRoom(call, call.params.roomId);
    const { roomId } = reader.room;
    // A token from while the state was partial stands for the moment at which it became whole.
    const wholeAt =
      at > 0 && at < NOW ? (await wholeSince(call.tenant, [roomId])).get(roomId)?.wholeAt : undefined;
    const position = Math.min(Math.max(at, wholeAt ?? at), reader.readsUpTo);
    if (!reader.view.canSeeStateAt(position))
      throw forbidden("You may not see the room as it was at that token");

    // Given together, the two filters let through what either does.
    const wanted = (membership: Membership | undefined): boolean =>
      membership !== undefined &&
      (membership === only || (except === undefined ? only === undefined : membership !== except));
    let state = await reader.stateAt(position);
    // A timeline that begins with the room itself has a `prev_batch` from before there was any state.
    if (state.length === 0) state = await reader.stateAt(reader.view.arrival ?? position);
    return { chunk: await reader.present(state.filter((event) => wanted(membershipOf(event)))) };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomidjoined_members */
export const joinedMembers = endpoint({
  method: "GET",
  path: "/rooms/:roomId/joined_members",
  auth: "user",
  params,
  async handle(call) {
    const { tenant } = call;
    const { roomId } = call.params;
    let room = await roomJoinedBy(call, roomId);
    if (room.isPartial) {
      await awaitMembers(tenant, roomId);
      room = await roomJoinedBy(call, roomId);
    }
    const nids = (await membersOf(tenant, room, ["join"])).map(({ eventNid }) => eventNid);
    const joined = (await listEvents(tenant, nids)).map((member): [string, object] => {
      const { displayname, avatar_url } = profileIn(member.pdu.content);
      return [member.pdu.state_key ?? "", { display_name: displayname, avatar_url }];
    });
    return { joined: Object.fromEntries(joined) };
  },
});

/** An application service is in a room if any of its users is. */
async function roomJoinedBy({ tenant, requester: { userId, service } }: Call, roomId: RoomId): Promise<Room> {
  const room = await findRoom(tenant, roomId);
  if (room !== undefined) {
    if ((await stateOf(tenant, room).membership(userId)) === "join") return room;
    const joined = service === undefined ? [] : await membersOf(tenant, room, ["join"]);
    if (joined.some((member) => tenant.owns(member.userId) && service?.covers(member.userId))) return room;
  }
  throw forbidden("You are not in that room");
}

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3joined_rooms */
export const joinedRooms = endpoint({
  method: "GET",
  path: "/joined_rooms",
  auth: "userOrGuest",
  async handle({ tenant, requester }) {
    const rooms = [...(await roomsOfUser(tenant, requester.userId)).values()];
    return {
      joined_rooms: rooms.filter(({ membership }) => membership === "join").map(({ roomId }) => roomId),
    };
  },
});

/** A member event may hold anything, so a name or an avatar of the wrong kind counts as absent. */
export function profileIn(content: JsonObject | undefined): { displayname?: string; avatar_url?: string } {
  const avatar = stringAt(content, "avatar_url");
  return {
    displayname: stringAt(content, "displayname"),
    avatar_url: avatar?.startsWith("mxc://") === true ? avatar : undefined,
  };
}
