import { describe, expect, test } from "@jest/globals";
import { eventually, path, useServer } from "../../support/index.ts";
import { act, initialState, restrictedTo, uniqueWord, useUsers } from "../../support/room-lookups.ts";

const server = useServer();
const [alice, bob] = useUsers(server, ["alice", "bob"]);

const room = (name, options) => alice.createRoom({ preset: "public_chat", name, ...options });
const space = (name, options) => room(name, { creation_content: { type: "m.space" }, ...options });
const link = (parent, child, content) =>
  alice.setState(parent, "m.space.child", { via: [server.name], ...content }, child);
const ask = (user, roomId, query) =>
  user.request("GET", path`/_matrix/client/v1/rooms/${roomId}/hierarchy`, { query });
const namesIn = ({ body }) => body.rooms.map(({ name }) => name);
/** Synapse describes rooms from tables that lag behind them. Insula must be right at once. */
const settled = (check) => (server.isSynapse ? eventually(check) : check());
const expectNames = (user, roomId, query, names) =>
  settled(async () => expect(namesIn(await ask(user, roomId, query))).toEqual(names));

/** Gives `children` to `parent` in this order. */
async function adopt(parent, children) {
  for (const [index, child] of children.entries())
    await link(parent, child, { order: String(index).padStart(3, "0") });
  return parent;
}

/** root: a, sub (b, deep (c)), d */
async function tree() {
  const deep = await adopt(await space("deep"), [await room("c")]);
  const sub = await adopt(await space("sub"), [await room("b"), deep]);
  return adopt(await space("root"), [await room("a"), sub, await room("d")]);
}
const WHOLE_TREE = ["root", "a", "sub", "b", "deep", "c", "d"];

describe("a space's hierarchy", () => {
  test("is walked depth first, as far as max_depth", async () => {
    const root = await tree();
    await expectNames(bob, root, {}, WHOLE_TREE);
    await expectNames(bob, root, { max_depth: 1 }, ["root", "a", "sub", "d"]);
    await expectNames(bob, root, { max_depth: 0 }, ["root"]);
  });

  test("describes each room, with the events that name its children", async () => {
    const [root, child] = [await space("root", { topic: "Topic" }), await room("child")];
    const { origin_server_ts } = await alice.get(path`/rooms/${root}/event/${await link(root, child)}`);
    await expectNames(bob, root, {}, ["root", "child"]);
    const common = {
      num_joined_members: 1,
      join_rule: "public",
      world_readable: false,
      guest_can_join: false,
    };
    const event = {
      type: "m.space.child",
      state_key: child,
      sender: alice.userId,
      origin_server_ts,
      content: { via: [server.name] },
    };
    expect((await ask(bob, root)).body).toMatchObject({
      rooms: [
        { ...common, room_id: root, topic: "Topic", room_type: "m.space", children_state: [event] },
        { ...common, room_id: child, children_state: [] },
      ],
    });
  });

  test("puts children with a valid order first, and the rest by age", async () => {
    const root = await space("root");
    const orders = {
      none: undefined,
      last: "~",
      tooLong: "a".repeat(51),
      first: " ",
      notAscii: "é",
      upper: "Z",
      number: 1,
      lower: "a",
    };
    for (const [name, order] of Object.entries(orders)) await link(root, await room(name), { order });
    await expectNames(bob, root, {}, [
      "root",
      "first",
      "upper",
      "lower",
      "last",
      "none",
      "tooLong",
      "notAscii",
      "number",
    ]);
  });

  test("leaves out a child that was taken away or is unknown, and the children of what is no space", async () => {
    const [root, plain, removed] = [await space("root"), await room("plain"), await room("removed")];
    await adopt(root, [removed, `!unknown:${server.name}`, plain]);
    await link(root, removed, { via: undefined });
    await link(root, await room("empty via"), { via: [] });
    await link(plain, await room("grandchild"));
    await expectNames(bob, root, {}, ["root", "plain"]);
  });

  test("with suggested_only follows only the suggested children", async () => {
    const [root, sub, hidden] = [await space("root"), await space("sub"), await space("hidden")];
    await link(root, sub, { suggested: true });
    await link(root, hidden);
    await link(sub, await room("liked"), { suggested: true });
    await link(sub, await room("other"), { suggested: false });
    await link(hidden, await room("behind hidden"), { suggested: true });
    await expectNames(bob, root, { suggested_only: true }, ["root", "sub", "liked"]);
    expect((await ask(bob, root, { suggested_only: true })).body.rooms[0].children_state).toMatchObject([
      { state_key: sub },
    ]);
  });

  test("holds each room once, despite loops and shared children, across pages too", async () => {
    const [root, sub, shared] = [await space("root"), await space("sub"), await room("shared")];
    await adopt(root, [root, sub, shared]);
    await adopt(sub, [root, shared, sub]);
    await expectNames(bob, root, {}, ["root", "sub", "shared"]);
    expect(await pagesOf(root, 1)).toEqual([["root"], ["sub"], ["shared"]]);
  });

  test("is paged, and a token can be used again", async () => {
    const root = await tree();
    await expectNames(bob, root, {}, WHOLE_TREE);
    expect(await pagesOf(root, 3)).toEqual([["root", "a", "sub"], ["b", "deep", "c"], ["d"]]);
    const from = (await ask(bob, root, { limit: 5 })).body.next_batch;
    const first = await ask(bob, root, { from });
    expect(namesIn(first)).toEqual(["c", "d"]);
    expect((await ask(bob, root, { from })).body).toEqual(first.body);
  });

  // The spec leaves the maximum to the server. Synapse's is 50.
  (server.isSynapse ? test.skip : test)("gives at most 100 rooms a page", async () => {
    const children = await Promise.all(Array.from({ length: 104 }, (_, index) => room(`r${index}`)));
    const initial_state = children.map((child, index) =>
      initialState("m.space.child", { via: [server.name], order: String(index).padStart(3, "0") }, child),
    );
    const pages = await pagesOf(await space("root", { initial_state }), 1000);
    expect(pages.map(({ length }) => length)).toEqual([100, 5]);
    expect(pages.flat()).toEqual(["root", ...children.map((_, index) => `r${index}`)]);
  });

  test("refuses a token from another walk, and bad numbers", async () => {
    const root = await adopt(await space("root"), [await room("a")]);
    const from = (await ask(bob, root, { limit: 1 })).body.next_batch;
    const queries = [
      { from, max_depth: 1 },
      { from, suggested_only: true },
      { from: "nonsense" },
      // The spec has a limit greater than zero. Synapse takes 0 to mean its default.
      { limit: server.isSynapse ? -1 : 0 },
      { max_depth: -1 },
    ];
    for (const query of queries) expect([query, (await ask(bob, root, query)).status]).toEqual([query, 400]);
    expect(await ask(alice, root, { from })).toBeError(400, "M_INVALID_PARAM");
  });

  test("shows only the rooms that the user could join, knock on or read", async () => {
    const root = await space("root");
    const closed = (name, options) => room(name, { preset: "private_chat", ...options });
    await adopt(root, [
      await closed("private"),
      await closed("invited", { invite: [bob.userId] }),
      await closed("knock", { initial_state: [initialState("m.room.join_rules", { join_rule: "knock" })] }),
      await closed("readable", {
        initial_state: [initialState("m.room.history_visibility", { history_visibility: "world_readable" })],
      }),
      await closed("restricted", { initial_state: [restrictedTo([root])] }),
      await adopt(await space("private space", { preset: "private_chat" }), [await room("behind it")]),
    ]);
    await expectNames(bob, root, {}, ["root", "invited", "knock", "readable"]);
    await bob.join(root);
    await expectNames(bob, root, {}, ["root", "invited", "knock", "readable", "restricted"]);
  });

  test("is refused for a private space, an unknown one, and to someone banned", async () => {
    expect(await ask(bob, await space("private", { preset: "private_chat" }))).toBeError(403, "M_FORBIDDEN");
    expect(await ask(bob, `!unknown:${server.name}`)).toBeError(403, "M_FORBIDDEN");
    const root = await space("root");
    await act(alice, "ban", root, { user_id: bob.userId });
    // The spec gives a ban as a reason for a 403. Synapse looks only at the join rule.
    expect((await ask(bob, root)).status).toBe(server.isSynapse ? 200 : 403);
  });
});

async function pagesOf(roomId, limit, from) {
  const reply = await ask(bob, roomId, { limit, from });
  const { next_batch: next } = reply.body;
  const rest = next === undefined ? [] : await pagesOf(roomId, limit, next);
  // The spec has no next_batch when there are no further results. Synapse can end on an empty page.
  return server.isSynapse && reply.body.rooms.length === 0 ? rest : [namesIn(reply), ...rest];
}

describe("a room's summary", () => {
  const summary = (asker, target) => asker.request("GET", path`/_matrix/client/v1/room_summary/${target}`);

  test("is given by id or alias, with the user's membership if there is a user", async () => {
    const name = uniqueWord();
    const encryption = initialState("m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" });
    const roomId = await room(name, {
      room_alias_name: name,
      room_version: "11",
      initial_state: [encryption],
    });
    const expected = {
      room_id: roomId,
      name,
      canonical_alias: `#${name}:${server.name}`,
      num_joined_members: 1,
      join_rule: "public",
      world_readable: false,
      guest_can_join: false,
      room_version: "11",
      encryption: "m.megolm.v1.aes-sha2",
    };
    await settled(async () => expect((await summary(server, roomId)).body).toMatchObject(expected));
    expect((await summary(server, roomId)).body).not.toHaveProperty("membership");
    expect((await summary(alice, expected.canonical_alias)).body).toMatchObject({
      ...expected,
      membership: "join",
    });
    expect((await summary(bob, roomId)).body.membership).toBe("leave");
  });

  test("of a closed room is only for those who are invited or allowed in", async () => {
    const parent = await space("parent");
    const [closed, restricted] = [
      await alice.createRoom(),
      await alice.createRoom({ initial_state: [restrictedTo([parent])] }),
    ];
    for (const target of [closed, restricted, `!unknown:${server.name}`, `#${uniqueWord()}:${server.name}`]) {
      // The spec has 404 for a room that cannot be found. Synapse asks for a via.
      const error =
        server.isSynapse && target.startsWith("!unknown") ? [400, "M_UNKNOWN"] : [404, "M_NOT_FOUND"];
      for (const asker of [bob, server]) expect(await summary(asker, target)).toBeError(...error);
    }
    await alice.invite(closed, bob);
    await bob.join(parent);
    expect((await summary(bob, closed)).body).toMatchObject({ room_id: closed, membership: "invite" });
    expect((await summary(bob, restricted)).body).toMatchObject({
      room_id: restricted,
      allowed_room_ids: [parent],
    });
  });

  test("is served at the proposal's paths too", async () => {
    const roomId = await room("name");
    for (const target of [path`/summary/${roomId}`, path`/rooms/${roomId}/summary`]) {
      expect(await bob.get(`/_matrix/client/unstable/im.nheko.summary${target}`)).toMatchObject({
        room_id: roomId,
      });
    }
  });
});
