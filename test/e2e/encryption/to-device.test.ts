import { queryDatabase, tenantIdOf } from "../../support/database.ts";
import { path, useServer } from "../../support/index.ts";
import { SlidingConnection } from "../../support/sliding-sync.ts";

const server = useServer();
const pair = () => Promise.all([server.register(), server.register()]);
let transactions = 0;
const send = (from, { userId }, devices, txnId = transactions++) =>
  from.put(`/sendToDevice/test/${txnId}`, { messages: { [userId]: devices } });
const contents = (sync) => (sync.to_device?.events ?? []).map((event) => event.content);

test("a message goes to the named device, or with * to each device that is not named", async () => {
  const [alice, bob] = await pair();
  const [laptop, phone] = [await bob.login(), await bob.login()];
  await send(alice, bob, { [bob.deviceId]: { n: 1, text: "\0" }, UNKNOWN: { n: 0 } });
  await send(alice, bob, { "*": { n: 2 }, [phone.deviceId]: { n: 3 } });
  await send(alice, { userId: `@nobody:${server.name}` }, { "*": { n: 4 } });
  expect((await bob.sync()).to_device.events).toEqual([
    { type: "test", sender: alice.userId, content: { n: 1, text: "\0" } },
    { type: "test", sender: alice.userId, content: { n: 2 } },
  ]);
  expect(contents(await laptop.sync())).toEqual([{ n: 2 }]);
  expect(contents(await phone.sync())).toEqual([{ n: 3 }]);
});

test("a message ends a long-poll, and is sent again until a later token comes back", async () => {
  const [alice, bob] = await pair();
  const quiet = { set_presence: "offline" };
  const { next_batch: since } = await bob.sync(quiet);
  const waiting = bob.sync({ since, timeout: 120_000, ...quiet });
  await send(alice, bob, { "*": { n: 1 } });
  const lost = await waiting;
  expect(contents(lost)).toEqual([{ n: 1 }]);
  // Twice each, so that both replicas answer.
  for (const query of [{ since }, { since }, {}, {}])
    expect(contents(await bob.sync(query))).toEqual([{ n: 1 }]);
  expect(contents(await bob.sync({ since: lost.next_batch }))).toEqual([]);
  for (const query of [{ since }, { since }, {}, {}]) expect(contents(await bob.sync(query))).toEqual([]);
});

test.each([
  ["/initialSync", async (user) => (await user.get("/initialSync")).end],
  ["/events", async (user) => (await user.get("/events", { timeout: 0 })).end],
  ["/events after a sync", async (user, { from }) => (await user.get("/events", { from, timeout: 0 })).end],
  [
    "a peek after a sync",
    async (user, { from, roomId }) => (await user.get("/events", { from, room_id: roomId, timeout: 0 })).end,
  ],
  [
    "/messages",
    async (user, { roomId }) => (await user.get(path`/rooms/${roomId}/messages`, { dir: "b" })).start,
  ],
  ["sliding sync", async (user) => (await new SlidingConnection(user).sync()).pos],
])("a token from %s acknowledges no message that came before it", async (_source, tokenOf) => {
  const [alice, bob] = await pair();
  const roomId = await bob.createRoom();
  const { next_batch: from } = await bob.sync();
  await send(alice, bob, { "*": { n: 1 } });
  await bob.say(roomId, "later");
  const sync = await bob.sync({ since: await tokenOf(bob, { from, roomId }) });
  expect(contents(sync)).toEqual([{ n: 1 }]);

  const { end } = await bob.get("/events", { from: sync.next_batch, timeout: 0 });
  expect(contents(await bob.sync({ since: end }))).toEqual([]);
});

test("a long queue comes in order, a hundred at a time, with no wait between", async () => {
  const [alice, bob] = await pair();
  const sent = Array.from({ length: 205 }, (_, n) => ({ n }));
  for (const content of sent) await send(alice, bob, { "*": content });
  const first = await bob.sync();
  const second = await bob.sync({ since: first.next_batch, timeout: 120_000 });
  const third = await bob.sync({ since: second.next_batch, timeout: 120_000 });
  expect([first, second, third].map(contents)).toEqual([
    sent.slice(0, 100),
    sent.slice(100, 200),
    sent.slice(200),
  ]);
});

test("a transaction is delivered once, even if it is repeated at once or after delivery", async () => {
  const [alice, bob] = await pair();
  await Promise.all(Array.from({ length: 4 }, () => send(alice, bob, { "*": { n: 1 } }, "same")));
  const sync = await bob.sync();
  expect(contents(sync)).toEqual([{ n: 1 }]);
  await bob.sync({ since: sync.next_batch });
  await send(alice, bob, { "*": { n: 1 } }, "same");
  await send(await alice.login(), bob, { "*": { n: 2 } }, "same");
  expect(contents(await bob.sync({ since: sync.next_batch }))).toEqual([{ n: 2 }]);
});

test("a batch with an oversized or malformed message is refused whole", async () => {
  const [alice, bob] = await pair();
  const attempt = (content) =>
    alice.request("PUT", "/sendToDevice/test/bad", {
      body: { messages: { [bob.userId]: { "*": {}, OTHER: content } } },
    });
  expect(await attempt({ text: "a".repeat(70_000) })).toBeError(413, "M_TOO_LARGE");
  expect((await attempt("text")).status).toBe(400);
  expect(contents(await bob.sync())).toEqual([]);
});

test("one request may hold 10,000 messages and no more", async () => {
  const [alice, bob] = await pair();
  const strangers = Object.fromEntries(Array.from({ length: 9999 }, (_, n) => [`D${n}`, {}]));
  await send(alice, bob, { ...strangers, [bob.deviceId]: { n: 1 } });
  await expect(send(alice, bob, { ...strangers, ONE_MORE: {}, [bob.deviceId]: { n: 2 } })).rejects.toThrow(
    /413.*10000/,
  );
  expect(contents(await bob.sync())).toEqual([{ n: 1 }]);
});

describe("a full inbox", () => {
  const LARGE = { text: "a".repeat(64_000) };

  /** Stores small messages as if each `[sender, count]` had sent them in turn. A `%s` in a sender is the count so far. */
  async function fill({ userId, deviceId }, ...batches) {
    const senders = batches.flatMap(([sender, count]) =>
      Array.from({ length: count }, (_, n) => sender.replace("%s", n)),
    );
    await queryDatabase(
      server,
      `INSERT INTO to_device_inbox (tenant_id, user_id, device_id, position, sender, arrived, json)
       SELECT $1, $2, $3, n - $5, sender, n * 2000, '{}' FROM unnest($4::text[]) WITH ORDINALITY AS s (sender, n)`,
      [await tenantIdOf(server), userId, deviceId, senders, senders.length],
    );
  }

  /** Sends a little over the 2 MB after which an inbox is weighed, and gives the messages that wait, oldest first. */
  async function overflow(from, to) {
    for (let n = 0; n < 32; n++) await send(from, to, { "*": LARGE });
    const text = "SELECT sender, position::integer FROM to_device_inbox WHERE user_id = $1 ORDER BY position";
    return queryDatabase(server, text, [to.userId]);
  }
  const from = (rows, pattern) => rows.filter(({ sender }) => sender.includes(pattern));

  test("drops the oldest of the sender who has most, and nothing of its neighbours or of other servers", async () => {
    const [alice, bob] = await pair();
    await fill(bob, ["@a:quiet.test", 1000], ["@b:shared.test", 1000], ["@flood:shared.test", 9000]);
    const waiting = await overflow(alice, bob);
    const counts = ["@a:", "@b:", "@flood:", alice.userId].map((sender) => from(waiting, sender).length);
    expect(counts).toEqual([1000, 1000, 8000, 32]);
    expect(from(waiting, "@flood:").at(0).position).toBe(-7999);
  });

  test("gives a server one share, however many senders it has", async () => {
    const [alice, bob] = await pair();
    await fill(bob, ["@a:quiet.test", 1000], ["@%s:flood.test", 10_000]);
    const waiting = await overflow(alice, bob);
    expect([from(waiting, ":quiet.test").length, from(waiting, ":flood.test").length]).toEqual([1000, 9000]);
  });

  test("stays bounded however many servers send, and they cannot push out what local users sent", async () => {
    const [alice, bob] = await pair();
    await fill(bob, [`@local:${server.name}`, 100], ["@a:%s.flood.test", 10_500]);
    const waiting = await overflow(alice, bob);
    expect([from(waiting, "@local:").length, from(waiting, ".flood.test").length]).toEqual([100, 10_000]);
  });

  test("counts a large message by its bytes", async () => {
    const [alice, bob] = await pair();
    const small = 9900;
    await fill(bob, [`@%s:${server.name}`, small]);
    // The small ones leave room for three. Two rounds, since the inbox may be weighed at any point in each.
    await overflow(alice, bob);
    const waiting = await overflow(alice, bob);
    const large = from(waiting, alice.userId).length;
    expect(waiting.length - large).toBe(small);
    expect(large).toBeLessThanOrEqual(3 + 32);
  });
});
