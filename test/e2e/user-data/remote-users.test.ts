import { eventually, path, useServer } from "../../support/index.ts";

const here = useServer();
const there = useServer();

const profileOf = (user) => path`/profile/${user.userId}`;
const set = (user, key, value) => user.put(`${profileOf(user)}/${key}`, { [key]: value });
const search = async (user, term) =>
  (await user.post("/user_directory/search", { search_term: term })).results;

test("a remote user's profile is fetched from their server", async () => {
  const [alice, bob] = [await here.register(), await there.register()];
  await set(bob, "displayname", "Bob");
  await set(bob, "org.example.pets", [1.5]);

  expect(await alice.get(profileOf(bob))).toEqual({ displayname: "Bob", "org.example.pets": [1.5] });
  expect(await alice.get(`${profileOf(bob)}/displayname`)).toEqual({ displayname: "Bob" });
  expect(await alice.request("GET", `${profileOf(bob)}/avatar_url`)).toBeError(404, "M_NOT_FOUND");
  expect(await alice.request("GET", path`/profile/@nobody:${there.name}`)).toBeError(404, "M_NOT_FOUND");
});

test("the members of a remote public room are found by anyone here, under their latest names", async () => {
  const [alice, eve, bob] = [await here.register(), await here.register(), await there.register()];
  await set(bob, "displayname", "Barnaby");
  await alice.join(await bob.createRoom({ preset: "public_chat" }), there.name);
  expect(await search(eve, "BARNABY")).toEqual([{ user_id: bob.userId, display_name: "Barnaby" }]);

  await set(bob, "displayname", "Cornelius");
  await eventually(async () => expect(await search(eve, "cornelius")).toHaveLength(1));
  expect(await search(eve, "barnaby")).toEqual([]);
});

test("a remote user in a private room is found, and shares it, only with its members", async () => {
  const [alice, eve, bob] = [await here.register(), await here.register(), await there.register()];
  await set(bob, "displayname", "Dashiell");
  const roomId = await bob.createRoom({ preset: "private_chat" });
  await bob.invite(roomId, alice);
  await alice.join(roomId);

  expect(await search(alice, "dashiell")).toEqual([{ user_id: bob.userId, display_name: "Dashiell" }]);
  expect(await search(eve, "dashiell")).toEqual([]);
  expect((await alice.get("/_matrix/client/v1/mutual_rooms", { user_id: bob.userId })).joined).toEqual([
    roomId,
  ]);
});
