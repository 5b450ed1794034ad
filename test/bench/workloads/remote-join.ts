import { eventually, path, timelineOf } from "../../support/index.ts";
import { LAZY, omitMembers } from "../../support/partial-join.ts";
import { Peer } from "../../support/peer.ts";
import { bodiesOf } from "../../support/rooms.ts";
import { median } from "../figures.ts";
import { largeRoom } from "../large-room.ts";
import { usageOf } from "../usage.ts";

const MEMBERS = 10_000;
const SERVERS = 100;
const SAMPLE_MS = 100;
const TIMEOUT_MS = 120_000;

/** Joins another server's room of 10,000 members, talks in it, and waits for its whole state. */
export async function remoteJoin(bench) {
  const [{ user }] = await bench.clients(1);
  const peers = await Promise.all(Array.from({ length: SERVERS }, () => new Peer().start()));
  const [home] = peers;
  const { room, joins } = largeRoom(peers, MEMBERS);
  const { roomId } = room;
  const [talker, quiet] = joins.map(({ pdu }) => pdu.sender).filter((userId) => userId.endsWith(home.name));
  omitMembers(home, peers.slice(1));

  const memory = () => usageOf(bench.target.processes).megabytes;
  const samples = [memory()];
  const sampler = setInterval(() => samples.push(memory()), SAMPLE_MS);
  const began = performance.now();
  const elapsed = () => performance.now() - began;
  try {
    await user.join(roomId, [home.name]);
    const joinedMs = elapsed();
    const whole = user.get(path`/rooms/${roomId}/state/m.room.member/${quiet}`).then(elapsed);
    await home.received(room, await user.say(roomId, "Hello"));
    const sentMs = elapsed();
    await home.send(bench.target.server, [room.say("Welcome", { sender: talker })]);
    await user.syncUntil((sync) => bodiesOf(timelineOf(sync, roomId)).includes("Welcome"), { filter: LAZY });
    const answeredMs = elapsed();
    const wholeMs = await whole;

    const count = Object.keys((await user.get(path`/rooms/${roomId}/joined_members`)).joined).length;
    if (count !== MEMBERS + 1) throw new Error(`The room has ${count} members, not ${MEMBERS + 1}`);
    const hasHeard = ({ transactions }) =>
      bodiesOf(transactions.flatMap(({ pdus }) => pdus)).includes("Hello");
    await eventually(() => peers.every(hasHeard), TIMEOUT_MS);
    return {
      "ms until the join returns": joinedMs,
      "ms until our first message arrives": sentMs,
      "ms until an answer is in /sync": answeredMs,
      "ms until the state is whole": wholeMs,
      "MB before": samples[0],
      "MB at the peak": Math.max(...samples, memory()),
    };
  } finally {
    clearInterval(sampler);
    for (const peer of peers) peer.stop();
  }
}

/** Joins rooms of 1,000 members on one other server. The clock stops when a client has read all the members. */
export async function remoteRooms(bench) {
  const [{ user }] = await bench.clients(1);
  const members = 1000;
  const rounds = { warmUp: 2, measured: 3 };
  const peers = [];
  async function joinOne() {
    // Each room has its own server, and so members that are new to us.
    const peer = await new Peer().start();
    peers.push(peer);
    const { roomId } = largeRoom([peer], members).room;
    omitMembers(peer);
    return bench.measureOnce(async () => {
      await user.join(roomId, [peer.name]);
      const { chunk } = await user.get(path`/rooms/${roomId}/members`);
      if (chunk.length !== members + 1) throw new Error(`The room has ${chunk.length} members`);
    });
  }
  try {
    const joins = [];
    while (joins.length < rounds.warmUp + rounds.measured) joins.push(await joinOne());
    const measured = joins.slice(rounds.warmUp);
    return {
      "median ms": median(measured.map(({ ms }) => ms)),
      "CPU ms a join": median(measured.map(({ cpuMs }) => cpuMs)),
    };
  } finally {
    for (const peer of peers) peer.stop();
  }
}
