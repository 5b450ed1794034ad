import { stateKeyOf } from "@insula/protocol";
import { withState } from "../support/peer-room.ts";

/** A room of the first peer, whose members are spread over all of them. Gives it, and its members' join events. */
export function largeRoom(peers, members) {
  const room = peers[0].createRoom();
  room.setState("m.room.name", { name: "Everyone" });
  const [start] = room.extremities;
  const state = new Map(start.after);
  const joins = [];
  for (let count = 1; count < members; count++) {
    const signer = peers[count % peers.length];
    const sender = signer.userId(`member${count}`);
    const content = {
      membership: "join",
      displayname: `Member ${count}`,
      avatar_url: `mxc://${signer.name}/${count}`,
    };
    // Each is built on the first state, since a copy of the state for every one would fill the memory.
    const prev = [{ ...(joins.at(-1) ?? start), after: start.after }];
    joins.push(room.build({ type: "m.room.member", stateKey: sender, sender, content, signer, prev }));
    state.set(stateKeyOf("m.room.member", sender), joins.at(-1));
  }
  const { eventId, roomId, pdu } = room.build({ prev: [{ ...joins.at(-1), after: state }] });
  for (const join of joins) room.events.set(join.eventId, join);
  room.extremities = [];
  room.keep(withState({ eventId, roomId, pdu }, state));
  return { room, joins };
}
