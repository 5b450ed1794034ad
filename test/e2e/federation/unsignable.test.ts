// What has no canonical form cannot be signed, and so cannot go to another server.
import { queryDatabase, tenantIdOf } from "../../support/database.ts";
import { crossSigningKeys, deviceKeys } from "../../support/device-keys.ts";
import { caughtUp, edusAt } from "../../support/edus.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { Peer, sharedRoom } from "../../support/peer.ts";

const server = useServer();
const HALF = "\ud800";

let peer, alice, roomId, room;
beforeEach(async () => {
  peer = await new Peer().start();
  ({ alice, roomId, room } = await sharedRoom(server, peer));
});
afterEach(() => peer.stop());

test.each(['{"a":"\\ud800"}', '{"\\udc00":1}', '{"a":1e999}'])(
  "the to-device message %s is refused for another server, whose queue goes on",
  async (content) => {
    const body = `{"messages":{"${peer.user}":{"*":${content}}}}`;
    expect(await alice.request("PUT", "/sendToDevice/m.test/1", { body })).toBeError(400, "M_BAD_JSON");
    await caughtUp(alice, peer);
  },
);

test("a key whose signatures hold a lone surrogate is refused", async () => {
  const signatures = { [alice.userId]: { "ed25519:X": HALF } };
  for (const [target, body] of [
    ["/keys/upload", { device_keys: { ...deviceKeys(alice).json, signatures } }],
    ["/keys/device_signing/upload", { master_key: { ...crossSigningKeys(alice).master.json, signatures } }],
  ]) {
    expect(await alice.request("POST", target, { body })).toBeError(400, "M_BAD_JSON");
  }
  await caughtUp(alice, peer);
});

test("a lone surrogate in a look-up, a status, a receipt or a device's name costs at most its own request", async () => {
  const eventId = await alice.say(roomId, "read");
  for (const [method, target, body] of [
    ["POST", "/keys/query", { device_keys: { [peer.userId("stranger")]: [HALF] } }],
    ["POST", "/keys/claim", { one_time_keys: { [peer.user]: { [HALF]: HALF } } }],
    ["POST", `/publicRooms?server=${peer.name}`, { filter: { generic_search_term: HALF } }],
    ["PUT", path`/presence/${alice.userId}/status`, { presence: "online", status_msg: HALF }],
    ["POST", path`/rooms/${roomId}/receipt/m.read/${eventId}`, { thread_id: HALF }],
    ["PUT", path`/devices/${alice.deviceId}`, { display_name: HALF }],
    ["POST", path`/rooms/${roomId}/invite`, { user_id: peer.userId("guest"), reason: HALF }],
  ]) {
    expect([200, 400]).toContain((await alice.request(method, target, { body })).status);
  }
  await caughtUp(alice, peer);
});

test("an EDU that was queued though it cannot be signed is dropped alone", async () => {
  await caughtUp(alice, peer);
  const edus = [1, HALF, 2, 3].map((n) => JSON.stringify({ edu_type: "m.test", content: { n } }));
  await queryDatabase(
    server,
    "INSERT INTO outbound_edus (tenant_id, destination, json) SELECT $1, $2, unnest($3::text[])",
    [await tenantIdOf(server), peer.name, edus],
  );

  await caughtUp(alice, peer);

  expect(edusAt(peer, "m.test")).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
});

test("events that together have more parts than we would take from a stranger do not stop the queue", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await caughtUp(alice, peer);
  peer.reset();
  peer.on("send", (_, usual) => released.then(usual));
  await alice.say(roomId, "holds up the rest");
  await eventually(() => peer.requestsTo("send").length > 0);
  const content = { parts: Array.from({ length: 21_300 }, () => []) };
  for (let count = 0; count < 50; count++) await alice.send(roomId, content, "m.test");
  const last = await alice.say(roomId, "last");

  release();

  await peer.received(room, last);
  const types = peer.transactions.flatMap(({ pdus }) => pdus.map(({ type }) => type));
  expect(types.filter((type) => type === "m.test")).toHaveLength(50);
});
