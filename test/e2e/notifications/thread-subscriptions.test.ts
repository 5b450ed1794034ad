import { queryDatabase } from "../../support/database.ts";
import { path, useServer } from "../../support/index.ts";
import { DEPLOYED, SlidingConnection, V4 } from "../../support/sliding-sync.ts";
import {
  mentioning,
  muteRule,
  nextCounts,
  redact,
  relatedTo,
  roomOf,
  SUBSCRIPTIONS,
  subscriptionTo,
  text,
} from "./scenes.ts";

const server = useServer();

const EXTENSION = "io.element.msc4308.thread_subscriptions";
const QUIET_RULE = "/pushrules/global/postcontent/.io.element.msc4306.rule.unsubscribed_thread";
const CONFLICT = "IO.ELEMENT.MSC4306.M_CONFLICTING_UNSUBSCRIPTION";

async function threadIn(roomId, author) {
  const id = await author.say(roomId, "root");
  const reply = (body = "reply", more) => author.send(roomId, text(body, { ...relatedTo(id), ...more }));
  return { id, reply, target: subscriptionTo(roomId, id) };
}

async function scene(size, threadCount) {
  const { roomId, users } = await roomOf(server, size);
  const threads = await Promise.all(Array.from({ length: threadCount }, () => threadIn(roomId, users[0])));
  return { roomId, users, threads };
}

const put = (user, { target }, automatic) => user.request("PUT", target, { body: { automatic } });

test("a manual subscription outranks an automatic one, and is the user's alone", async () => {
  const { users, threads } = await scene(2, 1);
  const [[alice, bob], [{ target, reply }]] = [users, threads];
  const automatic = await reply();
  await Promise.all([1, 2, 3].map(() => bob.put(target, { automatic })));
  expect(await bob.get(target)).toEqual({ automatic: true });
  await bob.put(target, {});
  await bob.put(target, { automatic });
  expect(await bob.get(target)).toEqual({ automatic: false });
  expect(await alice.request("GET", target)).toBeError(404, "M_NOT_FOUND");
  await bob.delete(target);
  expect(await bob.request("GET", target)).toBeError(404, "M_NOT_FOUND");
});

test("only a reply that came after the last unsubscription subscribes automatically", async () => {
  const { roomId, users, threads } = await scene(2, 2);
  const [[alice, bob], [thread, other]] = [users, threads];
  for (const cause of [thread.id, await other.reply(), "$unknown"]) {
    expect(await put(bob, thread, cause)).toBeError(400, "IO.ELEMENT.MSC4306.M_NOT_IN_THREAD");
  }
  for (let round = 0; round < 2; round++) {
    const early = await thread.reply();
    await bob.delete(thread.target);
    expect(await put(bob, thread, early)).toBeError(409, CONFLICT);
  }
  const late = await thread.reply();
  await redact(alice, roomId, late);
  await bob.put(thread.target, { automatic: late });
  expect(await bob.get(thread.target)).toEqual({ automatic: true });
});

test("a root that is unknown, in another room or hidden from the user is not found", async () => {
  const { roomId, users } = await roomOf(server, 2);
  const [alice, bob] = users;
  const hidden = await threadIn(await alice.createRoom(), alice);
  for (const target of [hidden.target, subscriptionTo(roomId, hidden.id), subscriptionTo(roomId, "$none")]) {
    expect(await put(bob, { target })).toBeError(404, "M_NOT_FOUND");
    expect(await bob.request("GET", target)).toBeError(404, "M_NOT_FOUND");
    expect(await bob.request("DELETE", target)).toBeError(404, "M_NOT_FOUND");
  }
  expect(await bob.get(`${QUIET_RULE}/enabled`)).toEqual({ enabled: false });
});

test("other threads go quiet only for a user who subscribes, and mentions and keywords still notify", async () => {
  const { roomId, users, threads } = await scene(3, 2);
  const [[alice, bob, carol], [followed, other]] = [users, threads];
  await bob.put(followed.target, {});
  await bob.put("/pushrules/global/content/cake", { pattern: "cake", actions: ["notify"] });
  await other.reply();
  await alice.say(roomId, "main");
  expect(await nextCounts(bob, roomId)).toEqual([3, 0]);
  await followed.reply();
  expect(await nextCounts(bob, roomId)).toEqual([4, 0]);
  await followed.reply("you", mentioning(bob));
  await other.reply("you", mentioning(bob));
  await other.reply("cake");
  expect(await nextCounts(bob, roomId)).toEqual([7, 2]);
  await bob.delete(followed.target);
  await followed.reply();
  await alice.say(roomId, "main");
  expect(await nextCounts(bob, roomId)).toEqual([8, 2]);
  expect(await nextCounts(carol, roomId)).toEqual([10, 0]);
});

test("a subscribed thread notifies in a muted room, and its many subscribers are stored once", async () => {
  const { roomId, users, threads } = await scene(11, 1);
  const [[, bob, ...fans], [{ target, reply }]] = [users, threads];
  await Promise.all([bob, ...fans].map((user) => user.put(muteRule(roomId), { actions: [] })));
  await Promise.all(fans.map((user) => user.put(target, {})));
  const replies = [await reply(), await reply()];
  expect(await nextCounts(bob, roomId)).toEqual([1, 0]);
  expect(await nextCounts(fans[0], roomId)).toEqual([3, 0]);
  expect((await fans[0].get("/notifications")).notifications[0]).toMatchObject({
    event: { event_id: replies[1] },
    actions: ["notify", { set_tweak: "sound", value: "default" }],
  });
  const select = "SELECT DISTINCT verdict FROM events WHERE event_id = ANY ($1)";
  expect(await queryDatabase(server, select, [replies])).toEqual([
    { verdict: expect.not.stringContaining("@") },
  ]);
});

test("a user's own choice for the quiet rule stands, and they cannot add a rule of its kind", async () => {
  const { roomId, users, threads } = await scene(2, 2);
  const [[, bob], [followed, other]] = [users, threads];
  await bob.put(`${QUIET_RULE}/enabled`, { enabled: false });
  await bob.put(followed.target, {});
  await other.reply();
  expect(await nextCounts(bob, roomId)).toEqual([3, 0]);
  const own = path`/pushrules/global/postcontent/mine`;
  expect(await bob.request("PUT", own, { body: { actions: [] } })).toBeError(400, "M_INVALID_PARAM");
});

test("a room's subscriptions are limited, and its oldest unsubscriptions are forgotten", async () => {
  const { users, threads } = await scene(1, 2);
  const [[alice], [first, second]] = [users, threads];
  const query = (statement, ...values) => queryDatabase(server, statement, [alice.userId, ...values]);
  await alice.put(first.target, {});
  await query(`
    INSERT INTO thread_subscriptions (tenant_id, room_nid, user_id, event_id, state, position)
    SELECT tenant_id, room_nid, user_id, '$' || n, state, -n
    FROM thread_subscriptions, generate_series(1, 9999) n WHERE user_id = $1`);
  expect(await put(alice, second)).toBeError(413, "M_TOO_LARGE");
  await alice.delete(first.target);
  await alice.put(second.target, {});

  await query("UPDATE thread_subscriptions SET state = 'unsubscribed' WHERE user_id = $1 AND position < 0");
  await alice.delete(second.target);
  expect(
    await query("SELECT count(*)::int, min(position)::int FROM thread_subscriptions WHERE user_id = $1"),
  ).toEqual([{ count: 10_000, min: -9998 }]);
});

describe.each([DEPLOYED, V4])("the extension of %s", (dialect) => {
  const enabled = (limit) => ({ extensions: { [EXTENSION]: { enabled: true, limit } } });
  const partOf = (reply) => reply.extensions[EXTENSION];

  test("gives each change once, wakes a long-poll, and tells no one else", async () => {
    const { roomId, users, threads } = await scene(2, 2);
    const [[alice, bob], [first, second]] = [users, threads];
    await bob.put(first.target, { automatic: await first.reply() });
    const connection = new SlidingConnection(bob, enabled(), dialect);
    const { subscribed } = partOf(await connection.sync());
    expect(subscribed).toEqual({
      [roomId]: { [first.id]: { automatic: true, bump_stamp: expect.any(Number) } },
    });
    await alice.put(second.target, {});
    expect(partOf(await connection.sync())).toEqual({});

    const waiting = connection.sync({ timeout: 20_000 });
    await bob.delete(first.target);
    const news = partOf(await waiting);
    expect(news).toEqual({ unsubscribed: { [roomId]: { [first.id]: { bump_stamp: expect.any(Number) } } } });
    expect(news.unsubscribed[roomId][first.id].bump_stamp).toBeGreaterThan(
      subscribed[roomId][first.id].bump_stamp,
    );
  });

  test("leaves what is over its limit to be paged, back to its pos or to where it was turned off", async () => {
    const { roomId, users, threads } = await scene(1, 7);
    const [alice] = users;
    const connection = new SlidingConnection(alice, enabled(1), dialect);
    const subscribeTo = async (...numbers) => {
      for (const n of numbers) await alice.put(threads[n].target, {});
    };
    const numbersIn = ({ subscribed }) =>
      Object.keys(subscribed[roomId]).map((id) => threads.findIndex((thread) => thread.id === id));
    async function pages() {
      const to = connection.pos;
      const part = partOf(await connection.sync());
      const found = [numbersIn(part)];
      for (let from = part.prev_batch; from !== undefined;) {
        const page = await alice.get(SUBSCRIPTIONS, { dir: "b", from, to, limit: 1 });
        found.push(numbersIn(page));
        from = page.end;
      }
      return found;
    }

    await subscribeTo(0);
    expect(await pages()).toEqual([[0]]);
    await subscribeTo(1, 2, 3);
    expect(await pages()).toEqual([[3], [2], [1]]);
    await subscribeTo(4, 5, 6);
    expect(partOf(await connection.sync({ extensions: {} }))).toBeUndefined();
    expect(await pages()).toEqual([[6], [5], [4]]);
    expect(numbersIn(await alice.get(SUBSCRIPTIONS, { dir: "b" }))).toHaveLength(7);
  });
});

test("paging is only backward, by a positive limit, from a real token", async () => {
  const alice = await server.register();
  for (const query of [
    { dir: "f" },
    { dir: "b", limit: 0 },
    { dir: "b", from: "x" },
    { dir: "b", to: "x" },
  ]) {
    expect(await alice.request("GET", SUBSCRIPTIONS, { query })).toBeError(400, "M_INVALID_PARAM");
  }
});
