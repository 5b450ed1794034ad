import { path } from "../../support/index.ts";
import { Peer } from "../../support/peer.ts";
import { CLIENT, inParallel } from "../crowd.ts";
import { databaseBytes } from "../database-bytes.ts";
import { largeRoom } from "../large-room.ts";
import { TEXT } from "./sending.ts";

const SENDERS = 4;
const MESSAGES = 1000;
const MEMBERS = 1000;
const STATE_CHANGES = 300;

/** What stays in the database for a message in a small room, and for a new display name in a large one. */
export async function storage(bench) {
  const clients = await bench.clients(SENDERS);
  async function size() {
    await bench.settle();
    return (await databaseBytes(bench.target, { compact: true })).tables;
  }
  async function bytesEach(workers, count, work) {
    // A table's first row takes whole pages.
    await work(workers[0], -1);
    const before = await size();
    await inParallel(workers, count, work);
    return ((await size()) - before) / count;
  }

  const [first, ...others] = clients;
  const smallId = await first.user.createRoom({ preset: "public_chat" });
  for (const { user } of others) await user.join(smallId);
  const message = await bytesEach(clients, MESSAGES, (client) => client.say(smallId, TEXT));

  const peer = await new Peer().start();
  try {
    const { roomId } = largeRoom([peer], MEMBERS).room;
    await first.user.join(roomId, [peer.name]);
    const member = CLIENT + path`/rooms/${roomId}/state/m.room.member/${first.user.userId}`;
    const change = await bytesEach([first], STATE_CHANGES, (client, index) =>
      client.request("PUT", member, { membership: "join", displayname: `Name ${index}` }),
    );
    await first.user.leave(roomId);
    return { "bytes a message": message, "bytes a state change": change };
  } finally {
    await bench.settle();
    peer.stop();
  }
}
