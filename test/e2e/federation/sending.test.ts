import { verifyJson } from "@insula/protocol";
import { queryDatabase } from "../../support/database.ts";
import { caughtUp, edusAt, sendToDevice } from "../../support/edus.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { Peer, refusal, sharedRoom, V1 } from "../../support/peer.ts";
import { bodiesOf } from "../../support/rooms.ts";

const server = useServer();

// A queue belongs to its destination, so each test has servers of its own.
let peer, other;
beforeEach(async () => {
  [peer, other] = [await new Peer().start(), await new Peer().start()];
});
afterEach(() => [peer, other].forEach((each) => each.stop()));

const numbers = (count) => Array.from({ length: count }, (_, index) => String(index));
const pdusAt = ({ transactions }) => transactions.flatMap(({ pdus }) => pdus);
const fail = (status) => () => Promise.reject(refusal(status));
const callUs = (caller) => caller.request(server, "GET", `${V1}/query/directory?room_alias=%23a:b`);

test("events arrive once and in order, in signed transactions of at most 50, one at a time", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  let release;
  const released = new Promise((resolve) => (release = resolve));
  peer.on("send", (_, usual) => released.then(usual));
  let last;
  for (const body of numbers(120)) last = await alice.say(roomId, body);
  await eventually(() => peer.requestsTo("send").length === 1);

  release();
  await peer.received(room, last);

  expect(bodiesOf(pdusAt(peer))).toEqual(numbers(120));
  expect(Math.max(...peer.transactions.map(({ pdus }) => pdus.length))).toBe(50);
  const [{ params, body, headers }] = peer.requestsTo("send");
  const [, keyId, sig] = /key="(.*)",sig="(.*)"/.exec(headers.authorization);
  const { key } = (await server.ok("GET", "/_matrix/key/v2/server")).verify_keys[keyId];
  const signed = {
    method: "PUT",
    uri: `${V1}/send/${params[0]}`,
    origin: server.name,
    destination: peer.name,
  };
  const signatures = { [server.name]: { [keyId]: sig } };
  expect(verifyJson({ ...signed, content: body, signatures }, server.name, keyId, key)).toBe(true);
});

test("a retry repeats its transaction exactly, and holds up no other server", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const theirs = await other.join(server, roomId);
  await peer.received(room, theirs.extremities[0].eventId);
  peer.reset();
  peer.on("send", fail(500));
  await alice.say(roomId, "first");
  await eventually(() => peer.requestsTo("send").length > 0);
  const second = await alice.say(roomId, "second");
  await other.received(theirs, second);

  peer.on("send", (_, usual) => usual());
  await peer.received(room, second);

  const [attempt, retry] = peer.requestsTo("send");
  expect([retry.params, retry.body]).toEqual([attempt.params, attempt.body]);
  expect(bodiesOf(pdusAt(peer))).toEqual(["first", "second"]);
});

/** Stands for failures over many hours. */
async function afterLongBackOff(destination) {
  await eventually(async () => {
    const rows = await queryDatabase(
      server,
      `WITH d AS (UPDATE destinations SET failures = 15 WHERE destination = $1 AND failures > 0 RETURNING *)
       SELECT retry_at - failed_at > 3600000 AS long FROM d`,
      [destination.name],
    );
    return rows[0]?.long === true;
  });
}

test("after a long outage, a server that calls us is sent each room's newest event at once", async () => {
  const rooms = [await sharedRoom(server, peer), await sharedRoom(server, peer)];
  // What the joins gave rise to is sent first, so that it is not what gets stuck.
  await peer.received(rooms[1].room, await rooms[1].alice.say(rooms[1].roomId, "before"));
  peer.reset();
  peer.on("send", fail(502));
  const sayInBoth = (body) => Promise.all(rooms.map(({ alice, roomId }) => alice.say(roomId, body)));
  await rooms[0].alice.say(rooms[0].roomId, "stuck");
  await eventually(() => peer.requestsTo("send").length > 0);
  for (const body of numbers(10)) await sayInBoth(`early ${body}`);
  await afterLongBackOff(peer);
  for (const body of numbers(10)) await sayInBoth(`late ${body}`);
  const newest = await sayInBoth("newest");
  const marker = await sharedRoom(server, other);
  await other.received(marker.room, await marker.alice.say(marker.roomId, "all before this are queued"));

  peer.reset();
  await callUs(peer);

  for (const [index, { room }] of rooms.entries()) await peer.received(room, newest[index]);
  expect(bodiesOf(pdusAt(peer))).toEqual(["before", "stuck", "newest", "newest"]);
});

test("a transaction that a server keeps refusing as malformed does not stop its queue", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  peer.on("send", async ({ body }, usual) =>
    bodiesOf(body.pdus).includes("poison") ? fail(400)() : usual(),
  );
  await alice.say(roomId, "poison");
  await eventually(() => peer.requestsTo("send").length > 0);

  await peer.received(room, await alice.say(roomId, "next"));

  expect(bodiesOf(pdusAt(peer))).toEqual(["next"]);
});

describe("when a server refuses transactions", () => {
  let alice, roomId;
  beforeEach(async () => {
    ({ alice, roomId } = await sharedRoom(server, peer));
    await caughtUp(alice, peer);
    peer.reset();
  });

  const sendKey = (key, padding = "") =>
    sendToDevice(alice, { userId: peer.user, deviceId: "D" }, { key, padding });
  const keysAtPeer = () =>
    edusAt(peer, "m.direct_to_device", '"key"').map(({ messages }) => messages[peer.user].D.key);

  /** Has all that `queue` sends wait together, and then has `handler` answer. */
  async function backlog(queue, handler) {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    peer.on("send", (request, usual) => released.then(() => handler(request, usual)));
    await alice.say(roomId, "holds up the rest");
    await eventually(() => peer.requestsTo("send").length > 0);
    await queue();
    await caughtUp(alice, other);
    release();
  }

  test("a backlog that is too large for it arrives in parts, whole and in order", async () => {
    await backlog(
      async () => {
        for (const key of numbers(7))
          await Promise.all([sendKey(key, "x".repeat(30_000)), alice.say(roomId, key)]);
      },
      async ({ body }, usual) => (JSON.stringify(body).length > 70_000 ? fail(413)() : usual()),
    );

    await caughtUp(alice, peer);

    expect(keysAtPeer()).toEqual(numbers(7));
    expect(bodiesOf(pdusAt(peer)).slice(1)).toEqual(numbers(7));
  });

  test("only the item that it objects to is given up", async () => {
    await backlog(
      async () => {
        for (const key of ["0", "1", "poison", "2", "3"]) await sendKey(key);
      },
      async ({ body }, usual) => (JSON.stringify(body).includes("poison") ? fail(400)() : usual()),
    );

    await caughtUp(alice, peer);

    expect(keysAtPeer()).toEqual(numbers(4));
  });

  test("the failures of an outage do not count as refusals", async () => {
    const statuses = [502, 502, 502, 400];
    peer.on("send", async ({ body }, usual) =>
      body.edus.length > 0 && statuses.length > 0 ? fail(statuses.shift())() : usual(),
    );
    await sendKey("kept");
    await eventually(() => statuses.length === 0);
    await eventually(async () => (await callUs(peer)) && keysAtPeer().length > 0, 10_000);

    expect(keysAtPeer()).toEqual(["kept"]);
  });

  test("nothing is given up while it refuses everything", async () => {
    peer.on("send", fail(400));
    await sendKey("kept");
    await eventually(async () => (await callUs(peer)) && peer.requestsTo("send").length >= 4);
    peer.reset();
    await eventually(async () => (await callUs(peer)) && keysAtPeer().length > 0, 10_000);

    expect(keysAtPeer()).toEqual(["kept"]);
  });
});

test("a server is sent what happens while it is in the room, its own removal included, and no more", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  await alice.invite(roomId, other.user);
  await alice.say(roomId, "while in");
  await alice.post(path`/rooms/${roomId}/kick`, { user_id: peer.user });
  await alice.say(roomId, "after the kick");
  const later = await sharedRoom(server, peer);
  const theirs = await other.join(server, later.roomId);

  const marker = await later.alice.say(later.roomId, "marker");
  await Promise.all([peer.received(later.room, marker), other.received(theirs, marker)]);

  const inRoom = (each) => pdusAt(each).filter((pdu) => pdu.room_id === room.roomId);
  expect(inRoom(peer).map(({ content }) => content.membership ?? content.body)).toEqual([
    "invite",
    "while in",
    "leave",
  ]);
  expect(inRoom(other)).toEqual([]);
});

test("what another server sends us is not passed on", async () => {
  const { alice, roomId, room } = await sharedRoom(server, peer);
  const theirs = await other.join(server, roomId);
  await peer.received(room, theirs.extremities[0].eventId);

  await peer.send(server, [room.say("theirs to send")]);
  await other.received(theirs, await alice.say(roomId, "ours"));

  expect(bodiesOf(pdusAt(other))).toEqual(["ours"]);
});
