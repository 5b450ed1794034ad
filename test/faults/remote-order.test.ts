// Events from other servers come in any order and say what they like. These go straight into the write path.
import { buildEvent, requireRoomVersion } from "../../packages/protocol/src/index.ts";
import {
  findEvent,
  findRoom,
  readTimeline,
  RoomView,
  writeNewRoom,
  writeRoom,
} from "../../packages/rooms/src/index.ts";
import { bundleAggregations, readChildren } from "../../packages/rooms/src/relations/index.ts";
import { ThreadRequest, walkThread } from "../../packages/rooms/src/threading/index.ts";
import { sql } from "../../packages/store/src/index.ts";
import { usePlatforms } from "../support/platforms.ts";
import { withServers } from "../support/servers.ts";

withServers("with two replicas", () => {
  const { replica, tenantOn } = usePlatforms();
  const [AUTHOR, STRANGER, MODERATOR] = ["@author:a.test", "@stranger:b.test", "@moderator:b.test"];
  const view = RoomView.JOINED_THROUGHOUT;
  let one, other, version, roomId;

  async function newRoom() {
    const creator = `@creator:${one.serverName}`;
    return writeNewRoom(one, { version, creator, content: {} }, async (draft) => {
      const setState = (type, stateKey, content) =>
        draft.append({ type, stateKey, sender: creator, content });
      await setState("m.room.member", creator, { membership: "join" });
      await setState("m.room.power_levels", "", { users: { [MODERATOR]: 50 } });
    });
  }

  async function begin(versionId) {
    // The second hears of the first's writes only by running into them.
    [one, other] = await tenantOn(await replica(), await replica({ INSULA_NATS_URL: "" }));
    version = requireRoomVersion(versionId);
    roomId = await newRoom();
  }

  function remote(sender, content, { id = crypto.randomUUID(), room = roomId, ...template } = {}) {
    return buildEvent({
      version,
      roomId: room,
      template: { type: "m.room.message", sender, content, ...template },
      prevEvents: [],
      authEvents: [],
      timestamp: 1,
      serverName: sender.split(":")[1],
      key: one.signingKey,
      randomId: id,
    });
  }

  const redactionOf = ({ eventId }, sender, room) =>
    remote(sender, {}, { type: "m.room.redaction", redacts: eventId, room });

  const receive = (tenant, ...events) =>
    writeRoom(tenant, events[0].roomId, async (draft) => {
      for (const event of events) await draft.appendBuilt(event);
    });

  async function stored({ eventId }) {
    await one.catchUp();
    return findEvent(one, eventId);
  }

  async function timeline(room = roomId) {
    await one.catchUp();
    const { events } = await readTimeline(one, await findRoom(one, room), {
      view,
      direction: "f",
      limit: 50,
    });
    return events.slice(3).map(({ eventId }) => eventId);
  }

  const readerOf = async () => ({ tenant: one, room: await findRoom(one, roomId), view, ignored: new Set() });
  const rowsIn = async (table) =>
    (await one.db.rows(sql`SELECT 1 FROM ${table} WHERE tenant_id = $tenant`)).length;

  describe.each([
    [
      "in turn, on different replicas",
      (first, second) => receive(one, first).then(() => receive(other, second)),
    ],
    ["in one write", (first, second) => receive(one, first, second)],
    [
      "in one commit",
      (first, second) =>
        Promise.all([remote(STRANGER, {}), first, second].map((event) => receive(one, event))),
    ],
  ])("a redaction and its target that arrive %s", (_how, deliver) => {
    let target;
    beforeEach(async () => {
      await begin("12");
      target = remote(AUTHOR, {
        body: "regret",
        "m.relates_to": { rel_type: "m.thread", event_id: "$root" },
      });
      await receive(other, remote(STRANGER, { fills: "the cache of awaited targets" }));
    });

    test.each([
      [AUTHOR, "first"],
      [AUTHOR, "last"],
      [MODERATOR, "first"],
    ])("leave nothing of the target when the redaction is by %s and comes %s", async (sender, when) => {
      const redaction = redactionOf(target, sender);
      await (when === "first" ? deliver(redaction, target) : deliver(target, redaction));
      const { pdu, redactedBy } = await stored(target);
      expect([pdu.content, redactedBy]).toEqual([{}, (await stored(redaction)).nid]);
      expect((await timeline()).slice(-2).toSorted()).toEqual([target.eventId, redaction.eventId].toSorted());
      for (const table of [sql`relations`, sql`threads`, sql`search_entries`, sql`early_redactions`]) {
        expect(await rowsIn(table)).toBe(0);
      }
    });

    test.each(["first", "last"])(
      "leave it whole when a stranger's comes %s, and clients are not sent that",
      async (when) => {
        const redaction = redactionOf(target, STRANGER);
        await (when === "first" ? deliver(redaction, target) : deliver(target, redaction));
        expect((await stored(target)).pdu.content.body).toBe("regret");
        expect((await timeline()).at(-1)).toBe(target.eventId);
        expect(await timeline()).not.toContain(redaction.eventId);
      },
    );
  });

  test("a redaction or a relation in one room does nothing to an event of another", async () => {
    await begin("12");
    const room = await newRoom();
    const [early, late] = [remote(AUTHOR, { body: "early" }), remote(AUTHOR, { body: "late" })];
    await receive(one, early);
    const relatesTo = { rel_type: "m.thread", event_id: early.eventId };
    const child = remote(AUTHOR, { "m.relates_to": relatesTo, "m.relationship": relatesTo }, { room });
    await receive(one, redactionOf(early, MODERATOR, room), redactionOf(late, MODERATOR, room), child);
    await receive(one, late);

    const [parent, reader] = [await stored(early), await readerOf()];
    expect([parent.pdu.content.body, (await stored(late)).pdu.content.body]).toEqual(["early", "late"]);
    expect((await readChildren(reader, parent, { direction: "b", limit: 9, recurse: true })).events).toEqual(
      [],
    );
    expect(
      (await walkThread(reader, parent, ThreadRequest.parse({ event_id: early.eventId }))).events,
    ).toHaveLength(1);
    const audience = { viewer: { userId: AUTHOR, deviceId: "PHONE" }, viewOf: () => view };
    expect(await bundleAggregations(one, [parent], audience)).toEqual(new Map());
  });

  test("a reply that arrives before its root is counted", async () => {
    await begin("12");
    const root = remote(AUTHOR, { body: "root" });
    await receive(
      one,
      remote(STRANGER, { "m.relates_to": { rel_type: "m.thread", event_id: root.eventId } }),
      root,
    );
    const bundles = await bundleAggregations(one, [await stored(root)], {
      viewer: { userId: AUTHOR, deviceId: "PHONE" },
      viewOf: () => view,
    });
    expect([...bundles.values()]).toMatchObject([{ "m.thread": { count: 1 } }]);
  });

  test("where senders choose event ids, a cycle gives each event once", async () => {
    await begin("1");
    const link = (id, parent) => {
      const relatesTo = { rel_type: "m.reference", event_id: `$${parent}:a.test` };
      return remote(AUTHOR, { body: id, "m.relates_to": relatesTo, "m.relationship": relatesTo }, { id });
    };
    const events = [link("A", "C"), link("B", "A"), link("C", "B"), link("D", "C"), link("E", "E")];
    await receive(one, ...events);
    const reader = await readerOf();
    const spell = async (anchor, options) => {
      let text = "";
      let batch;
      do {
        const request = ThreadRequest.parse({
          event_id: anchor.eventId,
          max_depth: -1,
          limit: 1,
          batch,
          ...options,
        });
        const page = await walkThread(reader, await stored(anchor), request);
        for (const { event } of page.events) text += event.pdu.content.body as string;
        batch = page.nextBatch;
      } while (batch !== undefined && text.length < 10);
      return text;
    };
    expect(await spell(events[0])).toBe("ABCD");
    expect(await spell(events[0], { include_parent: true, depth_first: true })).toBe("ACBD");
    expect(await spell(events[0], { direction: "up", include_children: true })).toBe("ACB");
    expect(await spell(events[3], { direction: "up" })).toBe("DCBA");
    expect(await spell(events[4])).toBe("E");
    const children = await readChildren(reader, await stored(events[0]), {
      direction: "f",
      limit: 9,
      recurse: true,
    });
    expect(children.events.map(({ pdu }) => pdu.content.body)).toEqual(["B", "C", "D"]);
  });
});
