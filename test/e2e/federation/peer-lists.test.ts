import { caughtUp, eduAt, edusAt, sendToDevice } from "../../support/edus.ts";
import { path, useServer } from "../../support/index.ts";
import { sharedRoom, usePeer, V1 } from "../../support/peer.ts";

const server = useServer();
const [listed, other] = [usePeer(), usePeer()];

afterEach(() => server.configure({ federation: {} }));

const callFrom = (peer) => peer.request(server, "GET", `${V1}/publicRooms`);

test.each([
  ["on the deny list", () => ({ deny: [listed.name.replace("localhost", "LOCAL*")] })],
  ["missing from the allow list", () => ({ allow: [other.name] })],
  ["on both lists", () => ({ allow: ["localhost"], deny: [listed.name] })],
])("a server that is %s is neither answered nor called", async (_, lists) => {
  const alice = await server.register();
  await server.configure({ federation: lists() });

  expect(await callFrom(listed)).toBeError(403, "M_FORBIDDEN");
  expect(await alice.request("GET", path`/profile/${listed.user}`)).toBeError(403, "M_FORBIDDEN");
  expect(await server.ok("GET", path`/_matrix/key/v2/query/${listed.name}`)).toEqual({ server_keys: [] });
  expect(listed.requests).toEqual([]);
  expect((await callFrom(other)).status).toBe(200);
});

test("what happens while a server is denied is not queued for it", async () => {
  const { alice, roomId, room } = await sharedRoom(server, listed);
  await other.join(server, roomId);
  await caughtUp(alice, listed);
  await server.configure({ federation: { deny: [listed.name] } });
  const unsent = await alice.say(roomId, "while denied");
  for (const peer of [listed, other])
    await sendToDevice(alice, { userId: peer.user, deviceId: "D" }, { when: "denied" });
  await eduAt(other, "m.direct_to_device", "denied");

  await server.configure({ federation: {} });
  await sendToDevice(alice, { userId: listed.user, deviceId: "D" }, { when: "allowed" });
  await eduAt(listed, "m.direct_to_device", "allowed");
  expect(edusAt(listed, "m.direct_to_device", "denied")).toEqual([]);
  expect(room.events.has(unsent)).toBe(false);
});
