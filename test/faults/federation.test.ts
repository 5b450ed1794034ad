import { eventually, path, START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { joinInPart } from "../support/partial-join.ts";
import { Peer } from "../support/peer.ts";
import { bodiesOf } from "../support/rooms.ts";

let deployment, server;
const peers = [];

beforeAll(async () => {
  deployment = await startDeployment({ mode: "split", replicas: { "federation-sender": 2 } });
  server = await deployment.addServer();
}, START_TIMEOUT_MS);

afterAll(async () => {
  await deployment?.stop().finally(() => peers.forEach((peer) => peer.stop()));
}, START_TIMEOUT_MS);

async function newPeer() {
  const peer = await new Peer().start();
  peers.push(peer);
  return peer;
}

const never = () => new Promise(() => {});

test("when the senders are killed, a transaction is repeated, what came meanwhile follows, and a join is completed", async () => {
  const [home, bob] = [await newPeer(), await server.register()];
  const large = home.createRoom();
  large.member(home.userId("omitted"), "join");
  await joinInPart(bob, home, large);
  await eventually(() => home.requestsTo("state_ids").length === 2);
  const [peer, alice] = [await newPeer(), await server.register()];
  const roomId = await alice.createRoom({ preset: "public_chat" });
  const room = await peer.join(server, roomId);
  peer.on("send", never);
  await alice.say(roomId, "first");
  await eventually(() => peer.requestsTo("send").length === 1);

  await Promise.all([0, 1].map((index) => deployment.kill(`federation-sender-${index}`)));
  const second = await alice.say(roomId, "second");
  peer.on("send", (_, usual) => usual());
  home.on("state_ids", (_, usual) => usual());
  await Promise.all([0, 1].map((index) => deployment.restart(`federation-sender-${index}`)));

  await eventually(() => room.events.has(second), 40_000);
  const [lost, repeated] = peer.requestsTo("send");
  expect([repeated.params, repeated.body]).toEqual([lost.params, lost.body]);
  expect(bodiesOf(peer.transactions.flatMap(({ pdus }) => pdus))).toEqual(["first", "second"]);
  expect(Object.keys((await bob.get(path`/rooms/${large.roomId}/joined_members`)).joined)).toHaveLength(3);
  expect(home.requestsTo("state_ids")).toHaveLength(3);
}, 60_000);

test("a thousand servers that never answer do not keep a live one waiting", async () => {
  const [live, bob] = [await newPeer(), await server.register()];
  const room = live.createRoom();
  const dead = [];
  for (let count = 0; count < 1000; count++) {
    const peer = await newPeer();
    peer.on("send", never);
    room.member(peer.user, "join", { signer: peer });
    dead.push(peer);
  }
  await bob.join(room.roomId, [live.name]);

  await bob.say(room.roomId, "first");
  await eventually(() => dead.every((peer) => peer.requestsTo("send").length > 0), 40_000);
  for (const body of ["second", "third"]) await live.received(room, await bob.say(room.roomId, body));

  // None has timed out, so all were still being waited for.
  expect(new Set(dead.map((peer) => peer.requestsTo("send").length))).toEqual(new Set([1]));
}, 90_000);
