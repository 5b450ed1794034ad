import { randomBytes } from "node:crypto";
import { eventually } from "./eventually.ts";
import { createClient, sdk, startSyncing } from "./matrix-js-sdk.ts";
import { timelineOf } from "./user.ts";

const ROUNDS = 10;

/**
 * Two unmodified matrix-js-sdk clients register, share a room, chat and exchange a file. Each must see every
 * message once, in order. `partWay` runs while both are waiting in /sync, and is given a function that has each
 * send one more. Returns the number of messages.
 */
export async function expectConversation(server, partWay = async (_exchange) => {}) {
  const syncs = [[], []];
  const [alice, bob] = await Promise.all([
    signUp(server, "alice", syncs[0]),
    signUp(server, "bob", syncs[1]),
  ]);
  try {
    // Otherwise a client places its own message when it sends it, and not where the server does.
    const options = { pendingEventOrdering: sdk.PendingEventOrdering.Detached };
    await Promise.all([startSyncing(alice, options), startSyncing(bob, options)]);
    const { room_id: roomId } = await alice.createRoom({ name: "Harbour", invite: [bob.getUserId()] });
    await eventually(() => bob.getRoom(roomId)?.getMyMembership() === "invite");
    await bob.joinRoom(roomId);
    const bothJoined = (client) => client.getRoom(roomId)?.getJoinedMemberCount() === 2;
    await eventually(() => [alice, bob].every(bothJoined));
    expect(bob.getRoom(roomId).name).toBe("Harbour");

    const sent = [];
    const expectAllSeen = () =>
      eventually(() => {
        for (const client of [alice, bob]) expect(syncedMessages(client, roomId).map(idOf)).toEqual(sent);
      });
    const exchange = async () => {
      for (const client of [alice, bob])
        sent.push((await client.sendTextMessage(roomId, `${sent.length}`)).event_id);
      await expectAllSeen();
    };
    for (let round = 0; round < ROUNDS; round++) {
      if (round === ROUNDS / 2) await partWay(exchange);
      await exchange();
    }

    const file = randomBytes(200_000);
    const { content_uri: url } = await alice.uploadContent(file, { name: "chart.bin" });
    sent.push((await alice.sendMessage(roomId, { msgtype: "m.file", body: "chart.bin", url })).event_id);
    await expectAllSeen();
    // The SDK would hide an event that came twice.
    for (const replies of syncs) {
      const messages = replies
        .flatMap((sync) => timelineOf(sync, roomId))
        .filter(({ type }) => type === "m.room.message");
      expect(messages.map((event) => event.event_id)).toEqual(sent);
    }
    const offered = syncedMessages(bob, roomId).at(-1).getContent().url;
    const link = bob.mxcUrlToHttp(offered, undefined, undefined, undefined, false, true, true);
    const download = await fetch(link, { headers: { authorization: `Bearer ${bob.getAccessToken()}` } });
    expect(Buffer.from(await download.arrayBuffer()).equals(file)).toBe(true);
    return sent.length;
  } finally {
    alice.stopClient();
    bob.stopClient();
  }
}

const idOf = (event) => event.getId();

function syncedMessages(client, roomId) {
  const events = client.getRoom(roomId).getLiveTimeline().getEvents();
  return events.filter((event) => event.getType() === "m.room.message");
}

async function signUp(server, username, syncs) {
  const matrixClient = createClient(server);
  const account = await new sdk.InteractiveAuth({
    matrixClient,
    doRequest: (auth) =>
      matrixClient.registerRequest({ username, password: "a long password", auth: auth ?? undefined }),
    stateUpdated() {},
  }).attemptAuth();
  const { user_id: userId, access_token: accessToken, device_id: deviceId } = account;
  async function fetchFn(url, options) {
    const response = await fetch(url, options);
    if (response.ok && new URL(url).pathname.endsWith("/sync")) syncs.push(await response.clone().json());
    return response;
  }
  return createClient(server, { userId, accessToken, deviceId, fetchFn });
}
