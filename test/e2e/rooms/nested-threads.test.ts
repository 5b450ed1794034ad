import { createHash } from "node:crypto";
import { useServer } from "../../support/index.ts";
import { allPages, bodiesOf, ignore, redact, roomOf, trySend, walk } from "./history.ts";

const server = useServer();

const childOf = (parentId, body, rel_type = "m.reference") => ({
  msgtype: "m.text",
  body,
  "m.relationship": { rel_type, event_id: parentId },
});

// Synapse does not have MSC2836.
(server.isSynapse ? describe.skip : describe)("MSC2836", () => {
  let alice, bob, ids;

  /** Each pair is a parent and its child, and they are sent in order. */
  async function grow(pairs, roomId) {
    const room = roomId ?? (await roomOf([alice, bob]));
    const tree = { room, A: await alice.say(room, "A") };
    for (const [parent, child] of pairs) tree[child] = await alice.send(room, childOf(tree[parent], child));
    return tree;
  }

  const spell = ({ events }) => bodiesOf(events).join("");
  const inBatches = (body, user = bob) => allPages((batch) => walk(user, { ...body, batch }));

  //        A
  //     B  C  D
  //   E F  G
  //   H
  //   I
  beforeAll(async () => {
    [alice, bob] = [await server.register(), await server.register()];
    ids = await grow(["AB", "AC", "AD", "BE", "BF", "CG", "EH", "HI"]);
  });

  test.each([
    ["A", {}, "ADCBGFEH"],
    ["A", { recent_first: false }, "ABCDEFGH"],
    ["A", { depth_first: true }, "ADCGBFEH"],
    ["A", { depth_first: true, recent_first: false, max_depth: -1 }, "ABEHIFCGD"],
    ["A", { max_depth: 0 }, "A"],
    ["A", { max_depth: 1 }, "ADCB"],
    ["A", { max_breadth: 0 }, "A"],
    ["A", { max_breadth: 2 }, "ADCG"],
    ["A", { max_breadth: 1, recent_first: false, max_depth: -1 }, "ABEHI"],
    ["A", { max_breadth: -1, include_parent: true }, "ADCBGFEH"],
    ["A", { max_breadth: 1, include_children: true, recent_first: false }, "ABCDEH"],
    ["A", { depth_first: true, include_children: true, recent_first: false }, "ABCDEHFG"],
    ["B", { include_parent: true }, "BAFEHI"],
    ["B", { include_parent: true, include_children: true, max_depth: 0 }, "BAFE"],
    ["I", { direction: "up" }, "IHEB"],
    ["I", { direction: "up", max_depth: -1 }, "IHEBA"],
    ["E", { direction: "up", include_children: true }, "EHBA"],
    ["E", { direction: "up", include_parent: true, include_children: true }, "EBHA"],
  ])("from %s, %j gives %s, whole or in batches of any size", async (anchor, options, expected) => {
    const body = { event_id: ids[anchor], ...options };
    for (const limit of [1, 2, 3, expected.length, undefined]) {
      const pages = await inBatches({ ...body, limit });
      expect(pages.map(spell)).toEqual(expected.match(new RegExp(`.{1,${limit ?? 100}}`, "g")));
      expect(pages.map(({ limited }) => limited)).toEqual(pages.map((page) => page !== pages.at(-1)));
    }
  });

  test("it is advertised, and served under r0 too", async () => {
    expect((await server.ok("GET", "/_matrix/client/versions")).unstable_features["org.matrix.msc2836"]).toBe(
      true,
    );
    expect(spell(await bob.post("/_matrix/client/r0/event_relationships", { event_id: ids.E }))).toBe("EHI");
  });

  test("a batch keeps the window of the first request, even as replies arrive", async () => {
    const tree = await grow(["AB", "AC", "BD", "DE"]);
    const { next_batch: batch } = await walk(bob, { event_id: tree.A, limit: 2, max_depth: 2 });
    for (const parent of "AB") await alice.send(tree.room, childOf(tree[parent], "X"));
    expect(spell(await walk(bob, { event_id: tree.A, batch, max_depth: 9 }))).toBe("BD");
  });

  test("a wide family and a long chain are walked to their ends", async () => {
    const names = Array.from({ length: 230 }, (_unused, index) => String(index));
    const chain = await grow(names.map((name, index) => [names[index - 1] ?? "A", name]));
    const down = await inBatches({ event_id: chain.A, max_depth: -1, limit: 220 });
    expect(down.flatMap(({ events }) => bodiesOf(events))).toEqual(["A", ...names]);
    const up = await inBatches({ event_id: chain[229], direction: "up", max_depth: -1 });
    expect(up.flatMap(({ events }) => bodiesOf(events))).toEqual(["A", ...names].toReversed());

    const family = await grow([]);
    await Promise.all(names.map((name) => alice.send(family.room, childOf(family.A, name))));
    for (const [options, size] of [
      [{ max_breadth: -1 }, 231],
      [{ include_children: true }, 231],
      [{ max_breadth: 150 }, 151],
    ]) {
      const bodies = (await inBatches({ event_id: family.A, limit: 120, ...options })).flatMap(({ events }) =>
        bodiesOf(events),
      );
      expect([bodies.length, new Set(bodies).size]).toEqual([size, size]);
    }
  });

  test("each event counts and hashes its children, whether or not they are in the window", async () => {
    const tree = await grow(["AB", "AC"]);
    const custom = await alice.send(tree.room, childOf(tree.A, "D", "__proto__"));
    const hashOf = (...children) =>
      createHash("sha256").update(children.toSorted().join("")).digest("base64").replace("=", "");
    const [anchor, leaf] = (await walk(bob, { event_id: tree.A, max_breadth: 1 })).events;
    expect(Object.entries(anchor.unsigned.children).toSorted()).toEqual([
      ["__proto__", 1],
      ["m.reference", 2],
    ]);
    expect(anchor.unsigned.children_hash).toBe(hashOf(tree.B, tree.C, custom));
    expect([leaf.unsigned.children, leaf.unsigned.children_hash]).toEqual([{}, hashOf()]);
  });

  test("a redacted event keeps its place, and its type if that is a standard one", async () => {
    const tree = await grow(["AB"]);
    const custom = await alice.send(tree.room, childOf(tree.B, "C", "rude words"));
    await alice.send(tree.room, childOf(custom, "D"));
    for (const eventId of [tree.B, custom]) await redact(alice, tree.room, eventId);
    const reply = await walk(bob, { event_id: tree.A });
    expect(reply.events.slice(1).map(({ content }) => content)).toEqual([
      { "m.relationship": { rel_type: "m.reference", event_id: tree.A } },
      { "m.relationship": { event_id: tree.B } },
      childOf(custom, "D"),
    ]);
    expect(JSON.stringify(reply)).not.toContain("rude");
  });

  test("an event that the user may not see hides everything behind it, even from a forged batch", async () => {
    const tree = await grow([], await roomOf([alice, bob], { visibility: "joined" }));
    await bob.leave(tree.room);
    const hidden = await alice.send(tree.room, childOf(tree.A, "B"));
    await bob.join(tree.room);
    const behind = await alice.send(tree.room, childOf(hidden, "C"));
    expect(spell(await walk(bob, { event_id: tree.A, include_children: true }))).toBe("A");
    expect(spell(await walk(bob, { event_id: behind, direction: "up", include_parent: true }))).toBe("C");

    const { next_batch: borrowed } = await walk(alice, { event_id: tree.A, limit: 1 });
    expect(spell(await walk(bob, { event_id: tree.A, batch: borrowed }))).toBe("");
    const forged = JSON.parse(Buffer.from(borrowed, "base64url").toString());
    forged.branches = [{ id: ids.A, depth: 1, visited: 0 }];
    const batch = Buffer.from(JSON.stringify(forged)).toString("base64url");
    expect(spell(await walk(bob, { event_id: tree.A, batch }))).toBe("");
  });

  test("an ignored user's replies are left out", async () => {
    const reader = await server.register();
    const tree = await grow(["AB"], await roomOf([alice, bob, reader]));
    await bob.send(tree.room, childOf(tree.A, "C"));
    await ignore(reader, bob);
    expect(spell(await walk(reader, { event_id: tree.A }))).toBe("AB");
  });

  test("a client may not point at an unknown event or into another room", async () => {
    const roomId = await roomOf([alice]);
    for (const parentId of ["$unknown", ids.A, 7]) {
      expect(await trySend(alice, roomId, childOf(parentId, "X"))).toBeError(400, "M_INVALID_PARAM");
    }
  });

  test("an anchor that is unknown or hidden, and bad options, are refused", async () => {
    const ask = (user, body) =>
      user.request("POST", "/_matrix/client/unstable/event_relationships", { body });
    expect(await ask(bob, { event_id: "$unknown" })).toBeError(403, "M_FORBIDDEN");
    expect(await ask(await server.register(), { event_id: ids.A })).toBeError(403, "M_FORBIDDEN");
    expect(await ask(bob, {})).toBeError(400, "M_MISSING_PARAM");
    expect(await ask(bob, { event_id: ids.A, max_depth: "3" })).toBeError(400, "M_BAD_JSON");
    const { next_batch: another } = await walk(bob, { event_id: ids.B, limit: 1 });
    for (const options of [{ direction: "left" }, { limit: 0 }, { batch: "nonsense" }, { batch: another }]) {
      expect(await ask(bob, { event_id: ids.A, ...options })).toBeError(400, "M_INVALID_PARAM");
    }
  });
});
