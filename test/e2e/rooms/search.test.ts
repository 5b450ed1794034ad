import { passwordAuth } from "../../support/accounts.ts";
import { path, useServer } from "../../support/index.ts";
import {
  allPages,
  bodiesOf,
  hitsOf,
  idsOf,
  ignore,
  messages,
  redact,
  roomOf,
  sayAll,
  search,
} from "./history.ts";

const server = useServer();
let alice, bob, roomId;
beforeEach(async () => {
  [alice, bob] = await Promise.all([server.register(), server.register()]);
  roomId = await roomOf([alice, bob]);
});

const find = async (search_term, criteria, user = alice) =>
  bodiesOf(hitsOf(await search(user, { search_term, order_by: "recent", ...criteria })));

test("a message is found by all of its words, in any order and case, and only by those in its room", async () => {
  await sayAll(bob, roomId, ["The quick brown fox", "A quick reply", "Foxtrot"]);
  expect(await find("quick")).toEqual(["A quick reply", "The quick brown fox"]);
  expect(await search(alice, { search_term: "FOX Quick" })).toMatchObject({
    count: 1,
    highlights: expect.arrayContaining(["fox", "quick"]),
    results: [
      { rank: expect.any(Number), result: { room_id: roomId, content: { body: "The quick brown fox" } } },
    ],
  });
  expect(await find("quick zebra")).toEqual([]);
  expect(await find("quick", {}, await server.register())).toEqual([]);
});

test("keys choose between bodies, names and topics", async () => {
  const body = await alice.say(roomId, "orchard");
  const name = await alice.setState(roomId, "m.room.name", { name: "orchard" });
  const topic = await alice.setState(roomId, "m.room.topic", { topic: "orchard" });
  const idsBy = async (keys) =>
    idsOf(hitsOf(await search(alice, { search_term: "orchard", order_by: "recent", keys })));
  expect(await idsBy(undefined)).toEqual([topic, name, body]);
  expect(await idsBy(["content.body"])).toEqual([body]);
  expect(await idsBy(["content.name", "content.topic"])).toEqual([topic, name]);
});

(server.isSynapse ? test.skip : test)(
  "a message, a topic and a name that hold U+0000 are found unchanged",
  async () => {
    const text = "nul\0inside";
    await alice.put(path`/profile/${alice.userId}/displayname`, { displayname: text });
    await alice.setState(roomId, "m.room.topic", { topic: text });
    await alice.say(roomId, text);

    const hits = hitsOf(await search(alice, { search_term: "inside", order_by: "recent" }));
    expect(hits.map(({ content }) => content.body ?? content.topic)).toEqual([text, text]);
    const { results } = await alice.post("/user_directory/search", { search_term: text });
    expect(results).toMatchObject([{ user_id: alice.userId, display_name: text }]);
  },
);

test("a topic is found by its plain text form", async () => {
  const forms = [{ mimetype: "text/html", body: "<b>markup</b>" }, { body: "prose" }];
  const topic = await alice.setState(roomId, "m.room.topic", {
    topic: "prose",
    "m.topic": { "m.text": forms },
  });
  const onlyRich = await alice.setState(roomId, "m.room.topic", {
    topic: "",
    "m.topic": { "m.text": forms },
  });
  expect(idsOf(hitsOf(await search(alice, { search_term: "prose", order_by: "recent" })))).toEqual([
    onlyRich,
    topic,
  ]);
  expect((await search(alice, { search_term: "markup" })).count).toBe(0);
});

test("a filter picks by room, sender, type and URL", async () => {
  const other = await roomOf([alice]);
  await alice.say(other, "pear elsewhere");
  await alice.say(roomId, "pear text");
  await bob.send(roomId, { msgtype: "m.file", body: "pear file", url: "mxc://example.org/a" });
  for (const [filter, expected] of [
    [{ rooms: [other] }, ["pear elsewhere"]],
    [{ not_rooms: [other], not_senders: [bob.userId] }, ["pear text"]],
    [{ senders: [bob.userId] }, ["pear file"]],
    [{ contains_url: true }, ["pear file"]],
    [{ not_types: ["m.room.*"] }, []],
  ]) {
    const found = await search(alice, { search_term: "pear", filter });
    expect(bodiesOf(hitsOf(found))).toEqual(expected);
    // The spec lets a count be an estimate, so only Insula's is checked.
    if (!server.isSynapse) expect(found.count).toBe(expected.length);
  }
});

test("recent order pages through every hit once, with the same count throughout", async () => {
  const texts = ["plum 1", "plum 2", "plum 3", "plum 4", "plum 5"];
  await sayAll(alice, roomId, texts);
  const pages = await allPages((batch) =>
    search(alice, { search_term: "plum", order_by: "recent", filter: { limit: 2 } }, batch),
  );
  expect(pages.flatMap((page) => bodiesOf(hitsOf(page)))).toEqual(texts.toReversed());
  expect(pages.map(({ count }) => count)).toEqual([5, 5, 5]);
});

test("rank order puts the closest first", async () => {
  await sayAll(alice, roomId, ["fig fig fig", "fig among many other unrelated words written here"]);
  const found = await search(alice, { search_term: "fig" });
  expect(bodiesOf(hitsOf(found))[0]).toBe("fig fig fig");
  expect(found.results[0].rank).toBeGreaterThan(found.results[1].rank);
});

test("context gives the neighbours, tokens to go on from, and profiles as they were", async () => {
  const rename = (displayname) =>
    bob.setState(roomId, "m.room.member", { membership: "join", displayname }, bob.userId);
  await rename("Then");
  await sayAll(bob, roomId, ["1", "2", "3", "needle", "4", "5"]);
  await rename("Now");
  const event_context = { before_limit: 2, after_limit: 1, include_profile: true };
  const [{ context }] = (await search(alice, { search_term: "needle", event_context })).results;
  expect([context.events_before, context.events_after].map(bodiesOf)).toEqual([["3", "2"], ["4"]]);
  expect(Object.keys(context.profile_info)).toEqual([bob.userId]);
  expect(context.profile_info[bob.userId].displayname).toBe("Then");
  expect(bodiesOf((await messages(alice, roomId, { from: context.start })).chunk)).toEqual(["1"]);
  expect(bodiesOf((await messages(alice, roomId, { from: context.end, dir: "f" })).chunk)).toEqual(["5"]);
});

test("the state of each room with a hit is given on request", async () => {
  await roomOf([alice]);
  await alice.say(roomId, "needle");
  const nameId = await alice.setState(roomId, "m.room.name", { name: "Haystack" });
  const { state } = await search(alice, { search_term: "needle", include_state: true });
  expect(Object.keys(state)).toEqual([roomId]);
  expect(idsOf(state[roomId])).toContain(nameId);
});

test("redacted, encrypted and ignored events are not found", async () => {
  await redact(alice, roomId, await alice.say(roomId, "quince redacted"));
  await alice.send(
    roomId,
    { algorithm: "m.megolm.v1.aes-sha2", ciphertext: "quince", body: "quince" },
    "m.room.encrypted",
  );
  await bob.say(roomId, "quince ignored");
  await alice.say(roomId, "quince kept");
  await ignore(alice, bob);
  const found = await search(alice, { search_term: "quince" });
  expect(hitsOf(found).map(({ content }) => content.body)).toEqual(["quince kept"]);
  if (!server.isSynapse) expect(found.count).toBe(1);
});

// The spec does not hide an edit that is not itself redacted.
(server.isSynapse ? test.skip : test)("the edits of a redacted message are not found", async () => {
  const edit = (event_id, body) =>
    alice.send(roomId, {
      msgtype: "m.text",
      body,
      "m.new_content": { msgtype: "m.text", body },
      "m.relates_to": { rel_type: "m.replace", event_id },
    });
  const [deleted, kept] = [await alice.say(roomId, "one"), await alice.say(roomId, "two")];
  await edit(deleted, "medlar deleted");
  await edit(kept, "medlar kept");
  const inThread = { rel_type: "m.thread", event_id: deleted };
  await bob.send(roomId, { msgtype: "m.text", body: "medlar reply", "m.relates_to": inThread });
  await redact(alice, roomId, deleted);
  const found = await search(bob, { search_term: "medlar", order_by: "recent" });
  expect([found.count, bodiesOf(hitsOf(found))]).toEqual([2, ["medlar reply", "medlar kept"]]);
});

test("a topic is found though an ignored user set it", async () => {
  await alice.setState(roomId, "m.room.topic", { topic: "damson" });
  // The spec lets any type be sent as a message. Synapse refuses this one.
  if (!server.isSynapse) await alice.send(roomId, { topic: "damson, but no state" }, "m.room.topic");
  await ignore(bob, alice);
  const found = await search(bob, { search_term: "damson" });
  expect(hitsOf(found).map(({ content }) => content.topic)).toEqual(["damson"]);
});

test("an erased user's messages are not found by those who join later", async () => {
  await bob.say(roomId, "medlar");
  await bob.post("/account/deactivate", { erase: true, auth: passwordAuth(bob) });
  const later = await server.register();
  await later.join(roomId);
  expect(await find("medlar")).toEqual(["medlar"]);
  expect(await find("medlar", {}, later)).toEqual([]);
});

test("a search of an upgraded room takes in the room before it", async () => {
  await alice.say(roomId, "damson old");
  const { replacement_room: upgraded } = await alice.post(path`/rooms/${roomId}/upgrade`, {
    new_version: "12",
  });
  await alice.say(upgraded, "damson new");
  expect(await find("damson", { filter: { rooms: [upgraded] } })).toEqual(["damson new", "damson old"]);
});

test("a bad request is refused", async () => {
  const ask = (room_events, query) =>
    alice.request("POST", "/search", { body: { search_categories: { room_events } }, query });
  expect((await ask({})).status).toBe(400);
  expect((await ask({ search_term: "a", order_by: "size" })).status).toBe(400);
  expect((await ask({ search_term: "a", groupings: { group_by: [{ key: "type" }] } })).status).toBe(400);
  expect((await ask({ search_term: "a" }, { next_batch: "nonsense" })).status).toBe(400);
  expect(await server.request("POST", "/search", { body: {} })).toBeError(401, "M_MISSING_TOKEN");
});

// The spec leaves matching to the server, and says that one "need not support pagination".
(server.isSynapse ? describe.skip : describe)("on Insula", () => {
  test("it works in any script and case, and what is typed is never syntax", async () => {
    const cases = [
      ["今日は東京タワーに行きました", ["東京", "タワー", "京", "ﾀﾜｰ"]],
      ["ฉันรักภาษาไทย", ["ภาษา"]],
      ["서울에서 만나요", ["서울"]],
      ["ПРИВЕТ, Straße, ΟΔΟΣ", ["привет", "STRASSE", "οδός"]],
      ["null\0byte", ["null", "byte", "null\0byte"]],
      ["rock & roll", ["rock & !roll", "'rock':* | (roll", '"roll" -rock\\']],
      ["party 🎉", ["🎉"]],
    ];
    await sayAll(alice, roomId, [...cases.map(([text]) => text), "京都 東北 都市"]);
    for (const [text, terms] of cases) {
      for (const term of terms)
        expect([term, await find(term)]).toEqual([term, expect.arrayContaining([text])]);
    }
    expect(await find("東京")).toHaveLength(1);
    for (const term of ["京都市", "", "&|!", "%"]) {
      expect(await search(alice, { search_term: term })).toMatchObject({ count: 0, results: [] });
    }
  });

  test("the longest message can be sent and found, and a phrase has a limit", async () => {
    const text = Array.from({ length: 9000 }, (_unused, index) => `w${index}`).join(" ");
    await alice.say(roomId, text);
    expect(await find("w1 w3000")).toEqual([text]);
    const body = { search_categories: { room_events: { search_term: text } } };
    expect(await alice.request("POST", "/search", { body })).toBeError(400, "M_INVALID_PARAM");
  });

  test.each(["rank", "recent"])(
    "in %s order, each group's token goes on within that group",
    async (order_by) => {
      const other = await roomOf([alice, bob]);
      const sent = [];
      for (const index of [0, 1, 2, 3, 4, 5, 6, 7, 8]) {
        const [user, room] = [[alice, bob][index % 2], index % 3 === 0 ? other : roomId];
        sent.push({
          event_id: await user.say(room, `lime${" and".repeat(index % 5)}`),
          sender: user.userId,
          room_id: room,
        });
      }
      const groupings = { group_by: [{ key: "room_id" }, { key: "sender" }] };
      const criteria = { search_term: "lime", order_by, groupings, filter: { limit: 3 } };
      const pages = await allPages((batch) => search(alice, criteria, batch));
      expect(idsOf(pages.flatMap(hitsOf)).toSorted()).toEqual(idsOf(sent).toSorted());

      for (const key of ["room_id", "sender"]) {
        const groups = Object.entries(pages[0].groups[key]);
        expect(groups.map(([, { order }]) => order)).toEqual([0, 1]);
        for (const [value, group] of groups) {
          const rest = await allPages((batch) => search(alice, criteria, batch ?? group.next_batch));
          const inOrder = pages.flatMap(hitsOf).filter((event) => event[key] === value);
          expect([...group.results, ...idsOf(rest.flatMap(hitsOf))]).toEqual(idsOf(inOrder));
        }
      }
    },
  );
});
