import { path, useServer } from "../../support/index.ts";

const server = useServer();

const search = (user, term, limit) => user.post("/user_directory/search", { search_term: term, limit });
const found = async (user, term) => (await search(user, term)).results.map((each) => each.user_id);

async function named(displayname, localpart) {
  const user = await server.register(localpart);
  await user.put(path`/profile/${user.userId}/displayname`, { displayname });
  return user;
}

describe("the user directory", () => {
  test("shows someone only while a room is shared", async () => {
    const [alice, bob, eve] = [await server.register(), await named("Quentin"), await server.register()];
    const roomId = await alice.createRoom({ invite: [bob.userId] });
    expect(await found(alice, "quentin")).toEqual([]);
    await bob.join(roomId);
    expect(await search(alice, "quentin")).toEqual({
      limited: false,
      results: [{ user_id: bob.userId, display_name: "Quentin" }],
    });
    expect(await found(eve, "quentin")).toEqual([]);
    await bob.leave(roomId);
    expect(await found(alice, "quentin")).toEqual([]);
  });

  test.each([
    ["m.room.join_rules", "join_rule", "public", "invite"],
    ["m.room.history_visibility", "history_visibility", "world_readable", "shared"],
  ])("shows everyone the members of a room while %s opens it", async (type, key, open, closed) => {
    const [alice, eve] = [await server.register(), await server.register()];
    const roomId = await alice.createRoom({ preset: "private_chat" });
    await alice.setState(roomId, type, { [key]: open });
    expect(await found(eve, alice.userId)).toEqual([alice.userId]);
    await alice.setState(roomId, type, { [key]: closed });
    expect(await found(eve, alice.userId)).toEqual([]);
  });

  test("matches in any letter case and script, and takes wildcards literally", async () => {
    const [alice, eve] = [await named("Große ΟΔΥΣΣΕΥΣ 山田太郎 İz\0"), await server.register()];
    await alice.createRoom({ preset: "public_chat" });
    for (const term of ["GROSSE", "οδυσσευς", "太郎", "iz 山田", "\0", alice.userId.toUpperCase()]) {
      expect(await found(eve, term)).toEqual([alice.userId]);
    }
    for (const term of ["%", "gro_se", "\\", " ", "grosse absent"])
      expect(await found(eve, term)).toEqual([]);
  });

  test("shows searchers themselves only if everyone can find them", async () => {
    const alice = await server.register();
    await alice.createRoom({ preset: "private_chat" });
    expect(await found(alice, alice.userId)).toEqual([]);
    await alice.createRoom({ preset: "public_chat" });
    expect(await found(alice, alice.userId)).toEqual([alice.userId]);
  });

  test("keeps a nickname in one room to that room", async () => {
    const [alice, eve] = [await server.register(), await server.register()];
    await alice.createRoom({ preset: "public_chat" });
    const roomId = await alice.createRoom();
    await alice.setState(
      roomId,
      "m.room.member",
      { membership: "join", displayname: "Pumpkin" },
      alice.userId,
    );
    expect(await found(eve, "pumpkin")).toEqual([]);
  });

  test("puts the closest match first, and says when the limit cut the list", async () => {
    const users = [await named("McZed", "a1"), await named("Zedekiah", "a2"), await named("Zed", "a3")];
    for (const user of users) await user.createRoom({ preset: "public_chat" });
    const { results, limited } = await search(users[0], "zed", 2);

    expect(results.map((each) => each.display_name)).toEqual(["Zed", "Zedekiah"]);
    expect(limited).toBe(true);
    expect((await search(users[0], "zed", 3)).limited).toBe(false);
    const reply = await users[0].request("POST", "/user_directory/search", { body: {} });
    expect(reply).toBeError(400, "M_MISSING_PARAM");
  });
});

describe("mutual rooms", () => {
  const MUTUAL = "/_matrix/client/v1/mutual_rooms";

  test("are those that both have joined, in pages", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    await alice.createRoom({ invite: [bob.userId] });
    const shared = await Promise.all(
      Array.from({ length: 101 }, async () => bob.join(await alice.createRoom({ preset: "public_chat" }))),
    );
    const first = await alice.get(MUTUAL, { user_id: bob.userId });
    const second = await alice.get(MUTUAL, { user_id: bob.userId, from: first.next_batch });
    const deployed = "/_matrix/client/unstable/uk.half-shot.msc2666/user/mutual_rooms";
    const { next_batch_token: batch_token } = await alice.get(deployed, { user_id: bob.userId });
    expect(await alice.get(deployed, { user_id: bob.userId, batch_token })).toEqual(second);

    expect([...first.joined, ...second.joined].toSorted()).toEqual(shared.toSorted());
    expect([first.count, second.count, second.joined.length, second.next_batch]).toEqual([
      101,
      101,
      1,
      undefined,
    ]);
  });

  test("are none with an unknown user, and bad requests are refused", async () => {
    const alice = await server.register();
    const ask = (query) => alice.request("GET", MUTUAL, { query });
    expect((await ask({ user_id: "@nobody:example.org" })).body).toEqual({ joined: [], count: 0 });
    expect(await ask({})).toBeError(400, "M_MISSING_PARAM");
    expect(await ask({ user_id: alice.userId })).toBeError(400, "M_INVALID_PARAM");
    expect(await ask({ user_id: "@é:example.org" })).toBeError(400, "M_INVALID_PARAM");
    expect(await ask({ user_id: "@a:example.org", from: "forged" })).toBeError(400, "M_INVALID_PARAM");
  });
});
