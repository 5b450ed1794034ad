import { path, useServer } from "../../support/index.ts";
import { arrival, membershipBecomes, stateIdsOf } from "../../support/rooms.ts";

const [one, two, three] = [useServer(), useServer(), useServer()];

test.each(["1", "2", "3", "5", "6", "10", "11", "12"])(
  "two tenants share a room of version %s, and messages pass both ways",
  async (version) => {
    const [alice, bob] = [await one.register(), await two.register()];
    const roomId = await alice.createRoom({ preset: "public_chat", name: "Hall", room_version: version });
    await bob.join(roomId, [one.name]);

    expect((await arrival(bob, roomId, await alice.say(roomId, "hello"))).content.body).toBe("hello");
    expect((await arrival(alice, roomId, await bob.say(roomId, "hi"))).content.body).toBe("hi");
    expect(await stateIdsOf(bob, roomId)).toEqual(await stateIdsOf(alice, roomId));
  },
);

test("a join through one server is passed on to the others", async () => {
  const [alice, bob, carol] = [await one.register(), await two.register(), await three.register()];
  const roomId = await alice.createRoom({ preset: "public_chat" });
  await bob.join(roomId, [one.name]);
  await carol.join(roomId, [two.name]);

  await membershipBecomes(alice, roomId, carol, "join");
  expect((await arrival(carol, roomId, await alice.say(roomId, "welcome"))).sender).toBe(alice.userId);
});

test("another server's alias leads into its room", async () => {
  const [alice, bob] = [await one.register(), await two.register()];
  const roomId = await alice.createRoom({ preset: "public_chat", room_alias_name: "café/#1" });

  expect(await bob.join(`#café/#1:${one.name}`)).toBe(roomId);
  expect(await bob.request("POST", path`/join/${`#nowhere:${one.name}`}`, { body: {} })).toBeError(
    404,
    "M_NOT_FOUND",
  );
});

test("another server's user has a profile, and one who does not exist has none", async () => {
  const [alice, bob] = [await one.register(), await two.register()];
  await alice.put(path`/profile/${alice.userId}/displayname`, { displayname: "Alice" });

  expect(await bob.get(path`/profile/${alice.userId}`)).toEqual({ displayname: "Alice" });
  expect(await bob.request("GET", path`/profile/${`@nobody:${one.name}`}`)).toBeError(404, "M_NOT_FOUND");
});
