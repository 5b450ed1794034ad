import { path, timelineOf, useServer } from "../../support/index.ts";
import {
  allPages,
  bodiesOf,
  editOf,
  getEvent,
  hitsOf,
  idsOf,
  ignore,
  messages,
  momentBetween,
  reactionTo,
  redact,
  relatedTo,
  roomOf,
  sayAll,
  search,
  trySend,
  V1,
} from "./history.ts";

const server = useServer();
let alice, bob, carol, roomId, root;
beforeAll(async () => {
  [alice, bob, carol] = await Promise.all([1, 2, 3].map(() => server.register()));
});
beforeEach(async () => {
  roomId = await roomOf([alice, bob, carol]);
  root = await alice.say(roomId, "root");
});

const relationsPath = (parentId, below = "") => V1 + path`/rooms/${roomId}/relations/${parentId}` + below;
const childrenOf = async (parentId, below, query) =>
  idsOf((await alice.get(relationsPath(parentId, below), query)).chunk);
const bundleOf = async (user, eventId) => (await getEvent(user, roomId, eventId)).unsigned["m.relations"];
const reply = (user, parentId, body) => user.send(roomId, relatedTo(parentId, "m.thread", body));
const react = (user, parentId, key) => user.send(roomId, reactionTo(parentId, key), "m.reaction");
const threads = (user, query) => user.get(V1 + path`/rooms/${roomId}/threads`, query);

describe("/relations", () => {
  test("it lists children newest first, by relation type and by event type", async () => {
    const [inThread, reaction] = [await reply(bob, root), await react(bob, root, "👍")];
    const vote = await bob.send(roomId, reactionTo(root, "yes"), "org.example.vote");
    await bob.send(roomId, {
      msgtype: "m.text",
      body: "rich",
      "m.relates_to": { "m.in_reply_to": { event_id: root } },
    });
    expect(await childrenOf(root)).toEqual([vote, reaction, inThread]);
    expect(await childrenOf(root, "/m.annotation")).toEqual([vote, reaction]);
    expect(await childrenOf(root, "/m.annotation/m.reaction")).toEqual([reaction]);
    expect(await childrenOf(root, "/m.thread/m.reaction")).toEqual([]);
  });

  test("it pages in both directions, from its own tokens and from those of sync", async () => {
    for (const body of ["1", "2"]) await reply(bob, root, body);
    const { next_batch: since } = await alice.sync();
    for (const body of ["3", "4", "5"]) await reply(bob, root, body);
    const read = (query) => alice.get(relationsPath(root), query);
    const pagesOf = (dir) => allPages((from) => read({ dir, from, limit: 2 }));

    const [backwards, forwards] = [await pagesOf("b"), await pagesOf("f")];
    expect(backwards.map(({ chunk }) => bodiesOf(chunk))).toEqual([["5", "4"], ["3", "2"], ["1"]]);
    expect(forwards.map(({ chunk }) => bodiesOf(chunk))).toEqual([["1", "2"], ["3", "4"], ["5"]]);
    expect(backwards.map((page) => "prev_batch" in page)).toEqual([false, true, true]);
    expect(bodiesOf((await read({ from: since })).chunk)).toEqual(["2", "1"]);
    expect(bodiesOf((await read({ from: since, dir: "f" })).chunk)).toEqual(["3", "4", "5"]);
    expect(bodiesOf((await read({ to: since })).chunk)).toEqual(["5", "4", "3"]);
  });

  test("recursion reaches three levels, in timeline order, and a filter cuts what lies behind a mismatch", async () => {
    const first = await reply(bob, root);
    const second = await bob.send(roomId, relatedTo(first, "m.reference"));
    const sibling = await bob.send(roomId, relatedTo(root, "m.reference"));
    const third = await react(bob, second, "👍");
    const pages = await allPages((from) =>
      alice.get(relationsPath(root), { recurse: true, dir: "f", limit: 3, from }),
    );
    expect(pages.flatMap(({ chunk }) => idsOf(chunk))).toEqual([first, second, sibling, third]);
    expect(pages[0].recursion_depth).toBe(3);
    expect(await alice.get(relationsPath(root))).not.toHaveProperty("recursion_depth");
    // The spec: an event reached only "through a non-matching intermediate event, will not be included".
    const references = await childrenOf(root, "/m.reference", { recurse: true });
    expect(references).toEqual(server.isSynapse ? [sibling, second] : [sibling]);
  });

  test("a redacted child leaves, and a redacted parent keeps all its children but its edits", async () => {
    const [kept, gone] = [await react(bob, root, "a"), await react(bob, root, "b")];
    await alice.send(roomId, editOf(root, "edited"));
    await redact(bob, roomId, gone);
    await redact(alice, roomId, root);
    expect(await childrenOf(root)).toEqual([kept]);
    expect(await bundleOf(alice, root)).toBeUndefined();
  });

  test("an unknown parent, a stranger and a bad token are refused", async () => {
    // The spec's example of this answer has M_NOT_FOUND.
    const errcode = server.isSynapse ? "M_UNKNOWN" : "M_NOT_FOUND";
    expect(await alice.request("GET", relationsPath("$unknown"))).toBeError(404, errcode);
    // The spec gives 404 where "the user does not have permission to read this event".
    const stranger = await server.register();
    expect((await stranger.request("GET", relationsPath(root))).status).toBe(server.isSynapse ? 403 : 404);
    expect((await alice.request("GET", relationsPath(root), { query: { from: "nonsense" } })).status).toBe(
      400,
    );
  });

  test("a relation into another room is refused, and a malformed one is an ordinary event", async () => {
    expect((await trySend(bob, await roomOf([bob]), relatedTo(root, "m.thread"))).status).toBe(400);
    for (const relatesTo of [
      7,
      { rel_type: 7, event_id: root },
      { rel_type: "m.thread", event_id: [root] },
    ]) {
      await bob.send(roomId, { "m.relates_to": relatesTo }, "org.example");
    }
    expect(await childrenOf(root)).toEqual([]);
  });
});

describe("reactions", () => {
  const tryReact = (user, key) => trySend(user, roomId, reactionTo(root, key), "m.reaction");

  test("the same one is refused until the first is redacted, and none is bundled", async () => {
    const first = await react(bob, root, "👍");
    expect(await tryReact(bob, "👍")).toBeError(400, "M_DUPLICATE_ANNOTATION");
    expect([(await tryReact(bob, "👎")).status, (await tryReact(carol, "👍")).status]).toEqual([200, 200]);
    await redact(bob, roomId, first);
    expect((await tryReact(bob, "👍")).status).toBe(200);
    expect(await bundleOf(alice, root)).toBeUndefined();
  });

  // The spec: servers "should prevent users from sending a second annotation". Synapse lets a race through.
  (server.isSynapse ? test.skip : test)("of many sent at once, one is taken", async () => {
    const replies = await Promise.all(Array.from({ length: 12 }, () => tryReact(bob, "👍")));
    const refused = replies.filter(({ status }) => status !== 200);
    expect(refused.map(({ body }) => body.errcode)).toEqual(Array(11).fill("M_DUPLICATE_ANNOTATION"));
  });

  test("a repeated transaction is not a duplicate, and a huge key is refused", async () => {
    const send = () => bob.put(path`/rooms/${roomId}/send/m.reaction/again`, reactionTo(root, "👍"));
    expect(await send()).toEqual(await send());
    expect((await tryReact(bob, "x".repeat(3000))).status).toBe(400);
  });
});

describe("edits", () => {
  test("the latest is bundled and the content is left alone, until that edit is redacted", async () => {
    const first = await alice.send(roomId, editOf(root, "first"));
    await momentBetween();
    const second = await alice.send(roomId, editOf(root, "second"));
    expect(await getEvent(bob, roomId, root)).toMatchObject({
      content: { body: "root" },
      unsigned: { "m.relations": { "m.replace": { event_id: second, content: editOf(root, "second") } } },
    });
    await redact(alice, roomId, second);
    expect((await bundleOf(bob, root))["m.replace"].event_id).toBe(first);
  });

  test("one by another sender, of another type, of an edit or of state does not count", async () => {
    await bob.send(roomId, editOf(root, "another sender"));
    await alice.send(roomId, editOf(root, "another type"), "org.example");
    expect(await bundleOf(bob, root)).toBeUndefined();
    const edit = await alice.send(roomId, editOf(root, "valid"));
    await alice.send(roomId, editOf(edit, "of an edit"));
    const state = await alice.setState(roomId, "org.example", {});
    await alice.send(roomId, editOf(state, "of state"), "org.example");
    expect([await bundleOf(bob, edit), await bundleOf(bob, state)]).toEqual([undefined, undefined]);
  });

  test("one without new content counts only if it is encrypted", async () => {
    await alice.send(roomId, relatedTo(root, "m.replace"));
    // The spec: such an edit "should not be included in the server-side aggregation".
    expect((await bundleOf(bob, root)) !== undefined).toBe(server.isSynapse);
    const sealed = { algorithm: "m.megolm.v1.aes-sha2", ciphertext: "x" };
    const original = await alice.send(roomId, sealed, "m.room.encrypted");
    const relatesTo = { rel_type: "m.replace", event_id: original };
    const edit = await alice.send(roomId, { ...sealed, "m.relates_to": relatesTo }, "m.room.encrypted");
    expect((await bundleOf(bob, original))["m.replace"].event_id).toBe(edit);
  });
});

describe("threads", () => {
  test("a root says how many replied, who took part, and the latest reply with its edit", async () => {
    await reply(bob, root);
    const latest = await reply(bob, root);
    const edit = await bob.send(roomId, editOf(latest, "better"));
    expect((await bundleOf(carol, root))["m.thread"]).toMatchObject({
      count: 2,
      current_user_participated: false,
      latest_event: { event_id: latest, unsigned: { "m.relations": { "m.replace": { event_id: edit } } } },
    });
    for (const user of [alice, bob]) {
      expect((await bundleOf(user, root))["m.thread"].current_user_participated).toBe(true);
    }
  });

  test("one cannot start from a child, but can from a rich reply", async () => {
    expect(await trySend(bob, roomId, relatedTo(await reply(bob, root), "m.thread"))).toBeError(
      400,
      "M_UNKNOWN",
    );
    const rich = await bob.send(
      roomId,
      { "m.relates_to": { "m.in_reply_to": { event_id: root } } },
      "org.example",
    );
    await reply(bob, rich);
    expect((await bundleOf(bob, rich))["m.thread"].count).toBe(1);
  });

  test("they are listed by their latest replies, in pages, or only where the user took part", async () => {
    const [second, third] = await sayAll(bob, roomId, ["second", "third"]);
    for (const [user, parentId] of [
      [bob, root],
      [carol, second],
      [bob, third],
      [bob, root],
    ])
      await reply(user, parentId);
    const pages = await allPages((from) => threads(alice, { limit: 2, from }));
    expect(pages.map(({ chunk }) => idsOf(chunk))).toEqual([[root, third], [second]]);
    expect(idsOf((await threads(alice, { include: "participated" })).chunk)).toEqual([root]);
    expect(idsOf((await threads(carol, { include: "participated" })).chunk)).toEqual([second]);
  });

  test("redacting replies moves a thread down the list, and then off it", async () => {
    const other = await alice.say(roomId, "other");
    const [first, , last] = [await reply(bob, root), await reply(bob, other), await reply(bob, root)];
    await redact(bob, roomId, last);
    expect(idsOf((await threads(alice)).chunk)).toEqual([other, root]);
    expect((await bundleOf(alice, root))["m.thread"]).toMatchObject({
      count: 1,
      latest_event: { event_id: first },
    });
    await redact(bob, roomId, first);
    expect(idsOf((await threads(alice)).chunk)).toEqual([other]);
    expect(await bundleOf(alice, root)).toBeUndefined();
  });

  test("an ignored user's replies are not counted, and their root is listed redacted", async () => {
    const reader = await server.register();
    await reader.join(roomId);
    const [theirs, drowned] = [await bob.say(roomId, "theirs"), await alice.say(roomId, "drowned")];
    const heard = await reply(carol, root);
    await reply(carol, theirs);
    await Promise.all([
      reply(bob, root),
      reply(bob, drowned),
      bob.send(roomId, relatedTo(root, "m.reference")),
    ]);
    await ignore(reader, bob);

    const bundle = await bundleOf(reader, root);
    expect(bundle["m.thread"]).toMatchObject({ count: 1, latest_event: { event_id: heard } });
    expect(bundle).not.toHaveProperty(["m.reference"]);
    expect(idsOf((await reader.get(relationsPath(root))).chunk)).toEqual([heard]);
    // The spec orders roots by their `latest_event`, and has an ignored user's "returned redacted". Synapse leaves
    // that root out, and orders the others by replies that are ignored.
    if (server.isSynapse) return;
    const listed = (await allPages((from) => threads(reader, { limit: 1, from }))).flatMap(
      ({ chunk }) => chunk,
    );
    expect(listed.map(({ event_id, content }) => [event_id, content.body])).toEqual([
      [theirs, undefined],
      [root, "root"],
    ]);
  });

  test("a stranger and bad parameters are refused", async () => {
    const target = V1 + path`/rooms/${roomId}/threads`;
    expect(await (await server.register()).request("GET", target)).toBeError(403, "M_FORBIDDEN");
    for (const query of [{ include: "some" }, { limit: -1 }]) {
      expect(await alice.request("GET", target, { query })).toBeError(400, "M_INVALID_PARAM");
    }
  });
});

test("a first child is bundled on every replica that had read its parent without one", async () => {
  const onEachReplica = async () => [await bundleOf(bob, root), await bundleOf(bob, root)];
  expect(await onEachReplica()).toEqual([undefined, undefined]);
  const chunk = [{ event_id: await carol.send(roomId, relatedTo(root, "m.reference")) }];
  expect(await onEachReplica()).toMatchObject([{ "m.reference": { chunk } }, { "m.reference": { chunk } }]);
});

test("every reader bundles aggregations", async () => {
  const parent = await alice.send(roomId, relatedTo(root, "m.thread", "parent"));
  const references = [];
  for (const user of [bob, carol])
    references.push({ event_id: await user.send(roomId, relatedTo(parent, "m.reference")) });
  const context = (eventId) => bob.get(path`/rooms/${roomId}/context/${eventId}`);
  const filter = { room: { rooms: [roomId], timeline: { limit: 4 } } };
  const readers = {
    event: [await getEvent(bob, roomId, parent)],
    messages: (await messages(bob, roomId)).chunk,
    context: [(await context(parent)).event],
    contextAfter: (await context(root)).events_after,
    relations: (await bob.get(relationsPath(root))).chunk,
    threads: [(await threads(bob)).chunk[0].unsigned["m.relations"]["m.thread"].latest_event],
    search: hitsOf(await search(bob, { search_term: "parent", filter: { rooms: [roomId] } })),
    sync: timelineOf(await bob.sync({ filter }), roomId),
  };
  for (const [name, events] of Object.entries(readers)) {
    const { unsigned } = events.find(({ event_id }) => event_id === parent);
    expect([name, unsigned["m.relations"]]).toEqual([name, { "m.reference": { chunk: references } }]);
  }
});
