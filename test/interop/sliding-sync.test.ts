import { afterAll, expect, test } from "@jest/globals";
import { SlidingSync } from "matrix-js-sdk/lib/sliding-sync.js";
import { decryptedTexts, ENCRYPTED_ROOM, encryptingClient } from "../support/encrypting-client.ts";
import { eventually, useServer } from "../support/index.ts";

const server = useServer();
const clients = [];
afterAll(() => clients.forEach((client) => client.stopClient()));

const REQUIRED_STATE = [
  ["m.room.create", ""],
  ["m.room.encryption", ""],
  ["m.room.member", "$ME"],
  ["m.room.member", "$LAZY"],
];

/** matrix-js-sdk with its Rust crypto, on a window of two rooms. It may not fall back on /v3/sync. */
async function slidingClient(user) {
  const lists = new Map([["all", { ranges: [[0, 1]], timeline_limit: 2, required_state: REQUIRED_STATE }]]);
  const subscription = { timeline_limit: 20, required_state: [["*", "*"]] };
  function fetchFn(url, init) {
    if (String(url).includes("/v3/sync")) throw new Error("The client used /v3/sync");
    return fetch(url, init);
  }
  let sliding;
  const client = await encryptingClient(user, { fetchFn }, (made) => {
    sliding = new SlidingSync(server.url, lists, subscription, made, 20_000);
    return { slidingSync: sliding };
  });
  clients.push(client);
  return { client, sliding };
}

const roomIdsOf = (client) => new Set(client.getRooms().map(({ roomId }) => roomId));

test("matrix-js-sdk's SlidingSync holds an encrypted conversation", async () => {
  const [aliceUser, bobUser] = [await server.register(), await server.register()];
  const [{ client: alice }, { client: bob }] = [await slidingClient(aliceUser), await slidingClient(bobUser)];
  const roomId = await aliceUser.createRoom({ ...ENCRYPTED_ROOM, invite: [bobUser.userId] });
  await eventually(() => bob.getRoom(roomId)?.getMyMembership() === "invite");
  await bob.joinRoom(roomId);
  for (const client of [alice, bob]) {
    await eventually(() => client.getRoom(roomId)?.getMember(bobUser.userId)?.membership === "join");
    await eventually(() => client.getRoom(roomId).hasEncryptionStateEvent());
  }

  const history = [];
  for (const [sender, text] of [
    [alice, "a secret for Bob"],
    [bob, "a secret for Alice"],
    [alice, "and another"],
  ]) {
    history.push(text);
    await sender.sendTextMessage(roomId, text);
    for (const client of [alice, bob])
      await eventually(() => expect(decryptedTexts(client, roomId)).toEqual(history));
  }
}, 120_000);

test("it grows its window, and subscribes to a room outside it", async () => {
  const user = await server.register();
  const roomIds = [await user.createRoom({ topic: "The oldest" })];
  for (const text of ["1", "2", "3", "4"]) await user.say(roomIds[0], text);
  while (roomIds.length < 6) roomIds.push(await user.createRoom());

  const { client, sliding } = await slidingClient(user);
  expect([roomIdsOf(client), sliding.getListData("all").joinedCount]).toEqual([new Set(roomIds.slice(4)), 6]);
  sliding.setListRanges("all", [[0, 3]]);
  await eventually(() => expect(roomIdsOf(client)).toEqual(new Set(roomIds.slice(2))));

  sliding.modifyRoomSubscriptions(new Set([roomIds[0]]));
  await eventually(() => client.getRoom(roomIds[0]) !== null);
  const timeline = client.getRoom(roomIds[0]).getLiveTimeline();
  expect(timeline.getEvents().flatMap((event) => event.getContent().body ?? [])).toEqual([
    "1",
    "2",
    "3",
    "4",
  ]);
  expect(timeline.getState("f").getStateEvents("m.room.topic", "").getContent().topic).toBe("The oldest");
  expect(client.getRoom(roomIds[1])).toBeNull();
}, 120_000);
