// Joining a scripted peer's room without its members, which the peer keeps back until it is told to give them.
import { refusal } from "./peer.ts";

export const LAZY = { room: { state: { lazy_load_members: true } } };

/** Has the peer honour `omit_members`, and name `others` as being in the room too. */
export function omitMembers(peer, others = []) {
  peer.on("send_join", ({ query, params: [roomId, joinId] }, usual) => {
    const whole = usual();
    if (query.get("omit_members") !== "true") return whole;
    const room = peer.rooms.get(roomId);
    const join = room.events.get(joinId);
    const state = [...join.before.values()].filter(({ pdu }) => pdu.type !== "m.room.member");
    return {
      members_omitted: true,
      servers_in_room: [peer, ...others].map(({ name }) => name),
      state: state.map(({ pdu }) => pdu),
      auth_chain: room.authChain([...state, join]).map(({ pdu }) => pdu),
    };
  });
}

/** Joins, and gives the function that lets the room's state become whole. */
export async function joinInPart(user, peer, room, others = []) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  let isProbe = true;
  const prevIds = room.extremities.map(({ eventId }) => eventId);
  omitMembers(peer, others);
  peer.on("state_ids", ({ query }, usual) => {
    const { eventId, pdu } = room.events.get(query.get("event_id"));
    if (pdu.state_key !== user.userId && !prevIds.includes(eventId)) return usual();
    // Refusing the first request makes the room count as large.
    if (!isProbe) return released.then(usual);
    isProbe = false;
    throw refusal(500);
  });
  await user.join(room.roomId, [peer.name]);
  return release;
}
