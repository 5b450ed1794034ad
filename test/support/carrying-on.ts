import { randomBytes } from "node:crypto";
import { arrival, bodiesOf, historyOf } from "./rooms.ts";
import { timelineOf } from "./user.ts";

/**
 * Gives a user of `server` a room with a user of each peer, a file and a sync token. The result checks that all of
 * it still works, with the tokens and keys of before.
 */
export async function settleIn(server, peers) {
  const alice = await server.register();
  const roomId = await alice.createRoom({ preset: "public_chat" });
  const friends = await Promise.all(peers.map((peer) => peer.register()));
  for (const friend of friends) await friend.join(roomId, [server.name]);
  const file = randomBytes(200_000);
  const { content_uri: uri } = await alice.post("/_matrix/media/v3/upload", file);
  const download = `/_matrix/client/v1/media/download/${uri.replace("mxc://", "")}`;
  const awkward = 'NUL \0, \x01, 😀, \\ and "quotes"';
  const eventId = await alice.say(roomId, awkward);
  for (const friend of friends) await arrival(friend, roomId, eventId);
  const keysOf = async () => (await server.ok("GET", "/_matrix/key/v2/server")).verify_keys;
  const keys = await keysOf();
  let since;
  const catchUp = async () => void (since = (await alice.sync()).next_batch);
  await catchUp();

  async function expectCarriesOn() {
    const said = await alice.say(roomId, "afterwards");
    const sync = await alice.sync({ since });
    expect(timelineOf(sync, roomId).map(({ event_id }) => event_id)).toEqual([said]);
    expect(bodiesOf(await historyOf(alice, roomId))[0]).toBe(awkward);
    const search = await alice.post("/search", {
      search_categories: { room_events: { search_term: "quotes" } },
    });
    expect(search.search_categories.room_events.results).toMatchObject([{ result: { event_id: eventId } }]);
    expect((await alice.request("GET", download)).bytes.equals(file)).toBe(true);
    expect((await alice.login()).userId).toBe(alice.userId);

    expect(await keysOf()).toEqual(keys);
    for (const friend of friends) {
      await arrival(friend, roomId, said);
      const answer = await friend.say(roomId, "welcome back");
      for (const reader of [alice, ...friends]) await arrival(reader, roomId, answer);
      expect((await friend.request("GET", download)).bytes.equals(file)).toBe(true);
    }
    await catchUp();
  }

  return { alice, roomId, friends, catchUp, expectCarriesOn };
}
