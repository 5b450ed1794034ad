import { describe, expect, test } from "@jest/globals";
import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { path, useServer } from "../../support/index.ts";
import {
  changeLevels,
  initialState,
  putState,
  stateContent,
  uniqueWord,
  useUsers,
} from "../../support/room-lookups.ts";

const server = useServer({ registration_shared_secret: SHARED_SECRET });
const [alice, bob, carol] = useUsers(server, ["alice", "bob", "carol"]);
const insulaTest = server.isSynapse ? test.skip : test;

const newAlias = (prefix = "") => `#${prefix}${uniqueWord()}:${server.name}`;
const at = (alias) => path`/directory/room/${alias}`;
const resolve = (alias) => server.request("GET", at(alias));
const add = (user, alias, roomId) => user.request("PUT", at(alias), { body: { room_id: roomId } });
const remove = (user, alias) => user.request("DELETE", at(alias));
const list = (user, roomId) => user.request("GET", path`/rooms/${roomId}/aliases`);
const advertise = (roomId, content, user = alice) =>
  putState(user, roomId, "m.room.canonical_alias", content);

async function roomWithAlias(owner = alice, options = {}) {
  const [roomId, alias] = [await alice.createRoom({ preset: "public_chat", ...options }), newAlias()];
  await bob.join(roomId);
  await owner.put(at(alias), { room_id: roomId });
  return [roomId, alias];
}

describe("an alias", () => {
  test.each(["plain", "老虎Â£я🤨👉ඞ", "a/b?c#d"])(
    "such as #%s resolves for anyone, until it is removed",
    async (name) => {
      const [roomId, alias] = [await alice.createRoom(), newAlias(name)];
      expect(await resolve(alias)).toBeError(404, "M_NOT_FOUND");
      await add(alice, alias, roomId);
      expect((await resolve(alias)).body).toEqual({ room_id: roomId, servers: [server.name] });
      await remove(alice, alias);
      expect(await resolve(alias)).toBeError(404, "M_NOT_FOUND");
      expect(await remove(alice, alias)).toBeError(404, "M_NOT_FOUND");
    },
  );

  test("that is taken stays with its room", async () => {
    const [roomId, alias] = await roomWithAlias();
    expect(await add(bob, alias, await bob.createRoom())).toBeError(409, "M_UNKNOWN");
    expect((await resolve(alias)).body.room_id).toBe(roomId);
  });

  test("must be well formed, on this server, and made by a member", async () => {
    const roomId = await alice.createRoom();
    for (const alias of [
      "lobby",
      "#lobby",
      newAlias("a b"),
      newAlias("a".repeat(255)),
      "#lobby:localhost:1",
    ]) {
      expect([alias, (await add(alice, alias, roomId)).status]).toEqual([alias, 400]);
    }
    expect(await resolve("lobby")).toBeError(400, "M_INVALID_PARAM");
    expect(await add(carol, newAlias(), roomId)).toBeError(403, "M_FORBIDDEN");
  });

  test("can be removed by its maker, even after leaving, or by whoever may set the canonical alias", async () => {
    const [roomId, alices] = await roomWithAlias();
    const bobs = newAlias();
    await add(bob, bobs, roomId);
    for (const user of [bob, carol]) expect(await remove(user, alices)).toBeError(403, "M_FORBIDDEN");
    await changeLevels(alice, roomId, { users: { [bob.userId]: 50 } });
    expect((await remove(bob, alices)).status).toBe(200);
    await bob.leave(roomId);
    expect((await remove(bob, bobs)).status).toBe(200);
    expect((await list(alice, roomId)).body).toEqual({ aliases: [] });
  });

  // This needs the tenant's shared secret.
  insulaTest("can be made, listed and removed by a server admin who is not in the room", async () => {
    const [admin, [roomId, alices], admins] = [
      await registerAdmin(server),
      await roomWithAlias(),
      newAlias(),
    ];
    await add(admin, admins, roomId);
    await remove(admin, alices);
    expect((await list(admin, roomId)).body).toEqual({ aliases: [admins] });
  });

  // The limit is Insula's own.
  insulaTest("is refused when the room has 200", async () => {
    const roomId = await alice.createRoom();
    await Promise.all(Array.from({ length: 200 }, () => alice.put(at(newAlias()), { room_id: roomId })));
    expect(await add(alice, newAlias(), roomId)).toBeError(403, "M_FORBIDDEN");
  });
});

test("a room's aliases are listed for members, and for anyone if it is world-readable", async () => {
  const [roomId, alias] = await roomWithAlias();
  expect((await list(bob, roomId)).body).toEqual({ aliases: [alias] });
  expect(await list(carol, roomId)).toBeError(403, "M_FORBIDDEN");
  const readable = initialState("m.room.history_visibility", { history_visibility: "world_readable" });
  const [openRoom, openAlias] = await roomWithAlias(alice, { initial_state: [readable] });
  expect((await list(carol, openRoom)).body).toEqual({ aliases: [openAlias] });
});

describe("a canonical alias event", () => {
  test("may list only aliases that point to the room", async () => {
    const [[roomId, alias], [, foreign]] = [await roomWithAlias(), await roomWithAlias()];
    for (const bad of [foreign, newAlias()]) {
      expect(await advertise(roomId, { alias: bad })).toBeError(400, "M_BAD_ALIAS");
      expect(await advertise(roomId, { alias, alt_aliases: [bad] })).toBeError(400, "M_BAD_ALIAS");
    }
    expect((await advertise(roomId, { alias, alt_aliases: [alias] })).status).toBe(200);
    expect((await advertise(roomId, {})).status).toBe(200);
    expect(await advertise(roomId, { alias }, bob)).toBeError(403, "M_FORBIDDEN");
  });

  test.each([{ alias: "lobby" }, { alt_aliases: ["%lobby:localhost"] }, { alt_aliases: "#lobby:localhost" }])(
    "that holds %j is refused",
    async (content) => {
      expect(await advertise(await alice.createRoom(), content)).toBeError(400, "M_INVALID_PARAM");
    },
  );

  test("loses an alias that is removed", async () => {
    const [roomId, alias] = await roomWithAlias();
    const [other, kept] = [newAlias(), newAlias()];
    for (const each of [other, kept]) await add(alice, each, roomId);
    await advertise(roomId, { alias, alt_aliases: [other, kept] });
    for (const each of [alias, other]) await remove(alice, each);
    expect(await stateContent(alice, roomId, "m.room.canonical_alias")).toEqual({ alt_aliases: [kept] });
  });

  test("keeps an alias whose remover may not change the event, and is not checked for it again", async () => {
    const [roomId, alias] = await roomWithAlias(bob);
    await advertise(roomId, { alias });
    expect((await remove(bob, alias)).status).toBe(200);
    expect(await stateContent(alice, roomId, "m.room.canonical_alias")).toEqual({ alias });
    expect((await advertise(roomId, { alias, alt_aliases: [] })).status).toBe(200);
  });
});
