import fc from "fast-check";
import { queryDatabase, tenantIdOf } from "../../support/database.ts";
import { path, useServer } from "../../support/index.ts";
import { arrival } from "../../support/rooms.ts";
import { listing, listingV4, SlidingConnection, V4 } from "../../support/sliding-sync.ts";
import {
  BY_THREAD,
  markRead,
  mentioning,
  muteRule,
  nextCounts,
  pairOf,
  redact,
  relatedTo,
  roomOf,
  text,
} from "./scenes.ts";

const [server, remote] = [useServer(), useServer()];

test("counts rise with messages, and fall with receipts, redactions and the user's own messages", async () => {
  const {
    roomId,
    users: [alice, bob],
  } = await roomOf(server, 2);
  expect(await nextCounts(bob, roomId)).toEqual([0, 0]);
  const first = await alice.say(roomId, "one");
  const mention = await alice.send(roomId, text("two", mentioning(bob)));
  await alice.say(roomId, "three");
  expect(await nextCounts(bob, roomId)).toEqual([3, 1]);

  await markRead(bob, roomId, first, undefined, "m.read.private");
  expect(await nextCounts(bob, roomId, { room: { ephemeral: { types: [] } } })).toEqual([2, 1]);
  await redact(alice, roomId, mention);
  expect(await nextCounts(bob, roomId)).toEqual([1, 0]);
  await bob.setState(roomId, "m.room.member", { membership: "join", displayname: "Robert" }, bob.userId);
  expect(await nextCounts(bob, roomId)).toEqual([1, 0]);
  await bob.say(roomId, "seen");
  expect(await nextCounts(bob, roomId)).toEqual([0, 0]);
  expect(await nextCounts(alice, roomId)).toEqual([1, 0]);
});

test("only what came since the user last joined counts, and nothing from those they ignore", async () => {
  const {
    roomId,
    users: [alice, bob, carol],
  } = await roomOf(server, 3);
  await alice.say(roomId, "before");
  expect(await nextCounts(bob, roomId)).toEqual([1, 0]);
  await bob.leave(roomId);
  await alice.send(roomId, text("while away", mentioning(bob)));
  await alice.invite(roomId, bob);
  await bob.join(roomId);
  await carol.say(roomId, "noise");
  expect(await nextCounts(bob, roomId)).toEqual([1, 0]);

  await bob.put(path`/user/${bob.userId}/account_data/m.ignored_user_list`, {
    ignored_users: { [carol.userId]: {} },
  });
  await alice.say(roomId, "signal");
  expect(await nextCounts(bob, roomId)).toEqual([1, 0]);
  await carol.say(roomId, "noise");
  await alice.say(roomId, "signal");
  expect(await nextCounts(bob, roomId)).toEqual([2, 0]);
});

test("a name in the body highlights in any script, unless the message says whom it mentions", async () => {
  const {
    roomId,
    users: [alice, bob],
  } = await roomOf(server, 2);
  for (const displayname of ["Jean-Luc van der Berg", "Алёна", "小明"]) {
    await bob.setState(roomId, "m.room.member", { membership: "join", displayname }, bob.userId);
    await alice.say(roomId, `well, ${displayname.toUpperCase()}?`);
  }
  await alice.say(roomId, `ask ${bob.userId}`);
  expect(await nextCounts(bob, roomId)).toEqual([4, 4]);
  await alice.say(roomId, "Алёна was the name before");
  await alice.send(roomId, text("小明", mentioning()));
  expect(await nextCounts(bob, roomId)).toEqual([6, 4]);
});

test("members who mute a room are stored once, not with each message, and can still be mentioned", async () => {
  const {
    roomId,
    users: [alice, bob, ...muted],
  } = await roomOf(server, 12);
  await Promise.all(muted.map((user) => user.put(muteRule(roomId), { actions: [] })));
  await bob.put(muteRule("!other:example.org"), { actions: [] });
  const plain = [await alice.say(roomId, "one"), await alice.say(roomId, "two")];
  await alice.send(roomId, text("three", mentioning(muted[0])));
  await muted[1].delete(muteRule(roomId));
  await alice.say(roomId, "four");

  const counts = await Promise.all([bob, ...muted.slice(0, 3)].map((user) => nextCounts(user, roomId)));
  expect(counts).toEqual([
    [4, 0],
    [1, 1],
    [1, 0],
    [0, 0],
  ]);
  const stored = await queryDatabase(
    server,
    "SELECT DISTINCT verdict FROM events WHERE event_id = ANY ($1)",
    [plain],
  );
  expect(stored).toEqual([{ verdict: expect.not.stringContaining("@") }]);
});

test("each member's own rules and adjustments apply to them alone", async () => {
  const {
    roomId,
    users: [alice, ...members],
  } = await roomOf(server, 5);
  const [bob, carol, dave] = members;
  const actions = ["notify", { set_tweak: "highlight" }];
  await bob.put("/pushrules/global/content/mine", { pattern: "cak?", actions });
  await carol.put("/pushrules/global/content/mine", { pattern: "Green tea", actions });
  await carol.put("/pushrules/global/underride/.m.rule.message/actions", { actions: [] });
  await dave.put("/pushrules/global/override/.m.rule.master/enabled", { enabled: true });
  for (const body of ["cake", "GREEN TEA™", "green teacake", "@room"]) await alice.say(roomId, body);

  expect(await Promise.all(members.map((user) => nextCounts(user, roomId)))).toEqual([
    [4, 2],
    [2, 2],
    [0, 0],
    [4, 1],
  ]);
});

test("a member who is hundreds of messages behind has them all counted and listed", async () => {
  const {
    roomId,
    users: [alice, bob],
  } = await roomOf(server, 2);
  const first = await alice.send(roomId, text("first", mentioning(bob)));
  expect(await nextCounts(bob, roomId)).toEqual([1, 1]);
  for (let round = 0; round < 9; round++)
    await Promise.all(Array.from({ length: 50 }, () => alice.say(roomId, "more")));

  expect(await nextCounts(bob, roomId)).toEqual([451, 1]);
  const { notifications, next_token } = await bob.get("/notifications", { limit: 500 });
  expect([notifications.length, notifications.at(-1).event.event_id, next_token]).toEqual([
    451,
    first,
    undefined,
  ]);
});

test("sliding sync gives the counts, and again after a receipt, even one sent while the room was out of view", async () => {
  const {
    roomId,
    users: [alice, bob],
  } = await roomOf(server, 2);
  const root = await alice.say(roomId, "one");
  const reply = await alice.send(roomId, text("two", { ...relatedTo(root), ...mentioning(bob) }));
  const connections = [
    new SlidingConnection(bob, listing()),
    new SlidingConnection(bob, { ...listingV4(), conn_id: "new" }, V4),
  ];
  const counts = () =>
    Promise.all(connections.map(async (each) => pairOf((await each.sync()).rooms[roomId])));
  expect(await counts()).toEqual([
    [2, 1],
    [2, 1],
  ]);

  await markRead(bob, roomId, reply, root);
  expect(await counts()).toEqual([
    [1, 0],
    [1, 0],
  ]);
  await markRead(bob, roomId, root, "main", "m.read.private");
  expect((await connections[0].sync({ lists: {} })).rooms).toEqual({});
  expect(await counts()).toEqual([
    [0, 0],
    [0, 0],
  ]);
  expect((await connections[0].sync()).rooms).toEqual({});
});

test("events from another server count", async () => {
  const {
    roomId,
    users: [alice],
  } = await roomOf(remote, 1);
  await alice.say(roomId, "history");
  const bob = await server.register();
  await bob.join(roomId, [remote.name]);
  const mention = await alice.send(roomId, text("hello", mentioning(bob)));
  await arrival(bob, roomId, mention);
  expect(await nextCounts(bob, roomId)).toEqual([1, 1]);
  await arrival(bob, roomId, (await redact(alice, roomId, mention)).event_id);
  expect(await nextCounts(bob, roomId)).toEqual([0, 0]);
});

/** The counts by thread, worked out from the whole history in the plainest way. */
function recount({ messages, receipts }, user) {
  const counts = {};
  for (const [index, message] of messages.entries()) {
    const { thread } = message;
    const isRead =
      receipts.some(
        (receipt) => receipt.user === user && receipt.index >= index && (receipt.thread ?? thread) === thread,
      ) || messages.slice(index).some((later) => later.sender === user && later.thread === thread);
    const isHighlight = message.mentioned === user;
    if (isRead || message.isRedacted || message.isNotice) continue;
    if (!isHighlight && message.muted.has(user)) continue;
    const [notifications, highlights] = counts[thread] ?? [0, 0];
    counts[thread] = [notifications + 1, highlights + Number(isHighlight)];
  }
  return { main: [0, 0], ...counts };
}

function countsIn({ unread_notifications: main, unread_thread_notifications: threads }) {
  return Object.fromEntries(
    Object.entries({ main, ...threads }).map(([thread, counts]) => [thread, pairOf(counts)]),
  );
}

const ACTS = [
  "say",
  "say",
  "reply",
  "reply",
  "reply",
  "refer",
  "read",
  "read thread",
  "read thread",
  "redact",
  "mute",
];

test.each([1, 2])(
  "counts agree with a plain recount after random messages, threads, receipts and redactions (seed %d)",
  async (seed) => {
    const { roomId, users } = await roomOf(server, 4);
    const [owner, talker] = users;
    const history = { messages: [], receipts: [] };
    const { messages, receipts } = history;
    const muted = new Set();

    async function say(sender, roll, thread, relation) {
      const [mentioned, isNotice] = [users[roll % 11], roll % 7 === 0];
      const more = {
        ...mentioning(...(mentioned ? [mentioned] : [])),
        ...relation,
        ...(isNotice && { msgtype: "m.notice" }),
      };
      const eventId = await sender.send(roomId, text("hello", more));
      messages.push({
        eventId,
        sender,
        thread,
        mentioned,
        isNotice,
        muted: new Set(muted),
        isPlain: !relation,
      });
    }

    async function act([name, who, back, roll]) {
      const user = users[who];
      const sender = roll % 4 === 1 ? user : talker;
      const index = Math.max(messages.length - 1 - back, 0);
      const target = messages[index];
      const roots = messages.filter(({ isPlain }) => isPlain).slice(0, 3);
      const root = roots[back % roots.length].eventId;
      if (name === "say") await say(sender, roll, "main");
      else if (name === "reply") await say(sender, roll, root, relatedTo(root));
      else if (name === "refer" && !target.isRedacted && !target.isReferred && !target.isReference) {
        await say(sender, roll, target.thread, relatedTo(target.eventId, "m.reference"));
        [target.isReferred, messages.at(-1).isReference] = [true, true];
      } else if (name.startsWith("read")) {
        const thread = name === "read" ? undefined : target.thread;
        await markRead(user, roomId, target.eventId, thread, roll % 2 ? "m.read" : "m.read.private");
        receipts.push({ user, index, thread });
      } else if (name === "redact" && !target.isReferred) {
        await redact(owner, roomId, target.eventId);
        target.isRedacted = true;
      } else if (name === "mute" && muted.delete(user)) await user.delete(muteRule(roomId));
      else if (name === "mute") await user.put(muteRule(roomId), { actions: [] }).then(() => muted.add(user));
    }

    async function check(user) {
      const sync = await user.sync({ since: user.since, filter: BY_THREAD });
      const room = sync.rooms?.join?.[roomId];
      Object.assign(user, { since: sync.next_batch, counts: room ? countsIn(room) : user.counts });
      expect(user.counts).toEqual(recount(history, user));
    }

    await say(talker, 5, "main");
    const step = fc.noBias(fc.tuple(fc.constantFrom(...ACTS), fc.nat(3), fc.nat(5), fc.nat(999)));
    for (const [number, each] of fc.sample(step, { seed, numRuns: 70 }).entries()) {
      await act(each);
      // Counts are followed in memory, from one step behind or from many. A change of name has them read afresh.
      if (number % 10 === 9)
        await users[2].setState(roomId, "m.room.member", { membership: "join", number }, users[2].userId);
      await Promise.all(
        users.filter((_, index) => index === 2 || index === each[1] || number === 69).map(check),
      );
    }
    for (const user of users) {
      const threads = Object.values(recount(history, user));
      const total = [0, 1].map((kind) => threads.reduce((sum, pair) => sum + pair[kind], 0));
      expect(pairOf((await user.sync()).rooms.join[roomId].unread_notifications)).toEqual(total);
    }
  },
);

test.each([
  ["a rule that is not valid", `{"added":[{"kind":"pigeon"},null],"adjusted":7}`],
  ["no object", "[1"],
])("stored push rules that hold %s stop no room, sync or edit", async (_what, json) => {
  const {
    roomId,
    users: [alice],
  } = await roomOf(server, 1);
  const bob = await server.register(undefined, { password: undefined });
  await queryDatabase(
    server,
    `INSERT INTO account_data (tenant_id, user_id, room_id, type, position, json)
     VALUES ($1, $2, '', 'm.push_rules', 1, $3)`,
    [await tenantIdOf(server), bob.userId, json],
  );
  await bob.join(roomId);
  await alice.say(roomId, "counted");
  expect(await nextCounts(bob, roomId)).toEqual([1, 0]);
  await bob.put(muteRule(roomId), { actions: [] });
  await alice.say(roomId, "muted");
  expect(await nextCounts(bob, roomId)).toEqual([1, 0]);
});
