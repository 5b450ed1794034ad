import { randomUUID } from "node:crypto";
import { passwordAuth, submitForm } from "../../support/accounts.ts";
import { httpPusher, useMailServer, usePushGateway } from "../../support/gateways.ts";
import { eventually, useServer } from "../../support/index.ts";
import { markRead, mentioning, redact, roomOf, text } from "./scenes.ts";

const [gateway, mail] = [usePushGateway(), useMailServer()];
const server = useServer(() => ({ email: mail.settings }));
const remote = useServer();

const NAMES = { app_display_name: "App", device_display_name: "Phone", lang: "en" };
const pushersOf = async (user) => (await user.get("/pushers")).pushers;

const newPusher = (data) => httpPusher({ ...gateway.settings, ...data });

async function withPusher(user, data) {
  const pusher = newPusher(data);
  await user.post("/pushers/set", pusher);
  return pusher;
}

/** Waits for the gateway to have taken that many for the pusher. */
function pushes({ pushkey }, count) {
  return eventually(() => gateway.taken(pushkey).length >= count && gateway.taken(pushkey));
}

describe("the pushers API", () => {
  test("sets, changes and deletes a pusher, and takes its key from other users unless told to append", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    const pusher = await withPusher(alice, { custom: { a: 1 } });
    const changed = { ...pusher, lang: "fr", profile_tag: "tag" };
    await alice.post("/pushers/set", changed);
    await bob.post("/pushers/set", { ...pusher, append: true });
    expect([await pushersOf(alice), await pushersOf(bob)]).toEqual([[changed], [pusher]]);

    await bob.post("/pushers/set", pusher);
    expect(await pushersOf(alice)).toEqual([]);
    await bob.post("/pushers/set", { kind: null, app_id: pusher.app_id, pushkey: pusher.pushkey });
    expect(await pushersOf(bob)).toEqual([]);
  });

  test("a pusher goes with the device that set it", async () => {
    const alice = await server.register();
    const kept = await withPusher(alice);
    await withPusher(await alice.login());
    await alice.post("/account/password", { new_password: "another", auth: passwordAuth(alice) });
    expect(await pushersOf(alice)).toEqual([kept]);
  });

  test("refuses a pusher that is incomplete, or names what is not a gateway or not the user's address", async () => {
    const alice = await server.register();
    for (const [change, errcode] of [
      [{ lang: undefined }, "M_MISSING_PARAM"],
      [{ kind: "pigeon" }, "M_INVALID_PARAM"],
      [{ pushkey: "é".repeat(257) }, "M_INVALID_PARAM"],
      [{ data: {} }, "M_BAD_JSON"],
      [{ data: { url: "nowhere" } }, "M_INVALID_PARAM"],
      [{ data: { url: new URL("/admin", gateway.settings.url).href } }, "M_INVALID_PARAM"],
      [{ kind: "email", app_id: "m.email", pushkey: "stranger@example.org" }, "M_THREEPID_NOT_FOUND"],
    ]) {
      const body = { ...newPusher(), ...change };
      expect(await alice.request("POST", "/pushers/set", { body })).toBeError(400, errcode);
    }
    expect(await pushersOf(alice)).toEqual([]);
  });
});

describe("a push gateway", () => {
  test("is told of each notification in the pusher's format, and of a badge that falls", async () => {
    const {
      roomId,
      users: [alice, bob],
    } = await roomOf(server, 3, { name: "Hall" });
    await alice.setState(roomId, "m.room.member", { membership: "join", displayname: "Alice" }, alice.userId);
    const earlier = await alice.say(roomId, "before the pushers");
    const [full, bare] = [
      await withPusher(bob, { custom: 1 }),
      await withPusher(bob, { format: "event_id_only" }),
    ];
    await alice.send(roomId, { msgtype: "m.notice", body: "quiet" });
    const content = text("hello", mentioning(bob));
    const eventId = await alice.send(roomId, content);

    const common = { event_id: eventId, room_id: roomId, prio: "high", counts: { unread: 2 } };
    const device = ({ app_id, pushkey }, more) => ({
      app_id,
      pushkey,
      pushkey_ts: expect.any(Number),
      ...more,
    });
    expect(await pushes(bare, 1)).toEqual([
      { ...common, devices: [device(bare, { data: { format: "event_id_only" } })] },
    ]);
    expect(await pushes(full, 1)).toEqual([
      {
        ...common,
        type: "m.room.message",
        sender: alice.userId,
        sender_display_name: "Alice",
        room_name: "Hall",
        content,
        devices: [device(full, { data: { custom: 1 }, tweaks: { sound: "default", highlight: true } })],
      },
    ]);

    await markRead(bob, roomId, earlier);
    expect((await pushes(full, 2))[1]).toEqual({
      counts: { unread: 1 },
      prio: "low",
      devices: [device(full, { data: { custom: 1 } })],
    });
    await redact(alice, roomId, eventId);
    expect((await pushes(full, 3))[2].counts).toEqual({ unread: 0 });
    await alice.say(roomId, "ordinary");
    expect((await pushes(full, 4))[3]).toMatchObject({ prio: "low", counts: { unread: 1 } });
    await bob.say(roomId, "seen");
    expect((await pushes(full, 5))[4].counts).toEqual({ unread: 0 });
  });

  test("is told of an invite from another server, and of the badge when that is declined", async () => {
    const [bob, carol] = [await server.register(), await remote.register()];
    const pusher = await withPusher(bob);
    const roomId = await carol.createRoom({ name: "Far", invite: [bob.userId] });
    expect(await pushes(pusher, 1)).toMatchObject([
      {
        room_id: roomId,
        room_name: "Far",
        membership: "invite",
        user_is_target: true,
        counts: { unread: 1 },
      },
    ]);
    await bob.leave(roomId);
    expect((await pushes(pusher, 2))[1].counts).toEqual({ unread: 0 });
  });

  test("that fails is tried again, in order and without what has been read, and delays no other", async () => {
    const {
      roomId,
      users: [alice, bob],
    } = await roomOf(server, 2);
    const [down, up] = [await withPusher(bob), await withPusher(bob)];
    gateway.answers.set(down.pushkey, () => [503]);
    const sent = [
      await alice.say(roomId, "one"),
      await alice.say(roomId, "two"),
      await alice.say(roomId, "three"),
    ];
    await pushes(up, 3);
    await eventually(() => gateway.attempts(down.pushkey) > 0);
    await markRead(bob, roomId, sent[0]);
    // An attempt that begins after this one has seen the receipt.
    const attempts = gateway.attempts(down.pushkey);
    await eventually(() => gateway.attempts(down.pushkey) > attempts);
    gateway.answers.delete(down.pushkey);
    await bob.post("/pushers/set", down);

    expect((await pushes(down, 2)).map(({ event_id }) => event_id)).toEqual(sent.slice(1));
  });

  test("that is slow is not sent what is redacted far back in its queue", async () => {
    const {
      roomId,
      users: [alice, bob],
    } = await roomOf(server, 2);
    const [slow, witness] = [await withPusher(bob), await withPusher(bob)];
    const held = [];
    gateway.answers.set(slow.pushkey, () => new Promise((resolve) => held.push(resolve)));
    const sent = [await alice.say(roomId, "first")];
    await eventually(() => held.length === 1);
    while (sent.length < 8) sent.push(await alice.say(roomId, "behind"));
    await pushes(witness, 8);
    held[0]();
    await eventually(() => held.length === 2);
    await redact(alice, roomId, sent.pop());
    sent.push(await alice.say(roomId, "last"));
    gateway.answers.delete(slow.pushkey);
    held[1]();

    expect((await pushes(slow, 8)).map(({ event_id }) => event_id)).toEqual(sent);
  });

  test("that refuses a message for its size is told of it without its content", async () => {
    const {
      roomId,
      users: [alice, bob],
    } = await roomOf(server, 2);
    const small = await withPusher(bob);
    gateway.answers.set(small.pushkey, (push) => (JSON.stringify(push).length > 4096 ? [413] : [200]));
    const eventId = await alice.say(roomId, "long ".repeat(1000));
    const [push] = await pushes(small, 1);
    expect(push).toMatchObject({ event_id: eventId, sender: alice.userId, type: "m.room.message" });
    expect(push.content).toBeUndefined();
  });

  test("that refuses one notification still gets the next, and one that rejects a key loses its pusher", async () => {
    const {
      roomId,
      users: [alice, bob],
    } = await roomOf(server, 2);
    const [picky, gone] = [await withPusher(bob), await withPusher(bob)];
    gateway.answers.set(picky.pushkey, ({ type }) => (type === "m.call.invite" ? [400] : [200]));
    gateway.answers.set(gone.pushkey, () => [200, [gone.pushkey, picky.pushkey]]);
    await alice.send(roomId, {}, "m.call.invite");
    const eventId = await alice.say(roomId, "two");

    expect(await pushes(picky, 1)).toMatchObject([{ event_id: eventId }]);
    await eventually(async () => expect(await pushersOf(bob)).toEqual([picky]));
    expect(gateway.attempts(gone.pushkey)).toBe(1);
  });
});

describe("an email pusher", () => {
  async function subscribe(user) {
    const [email, client_secret] = [`${randomUUID()}@example.org`, "secret"];
    const { sid } = await user.post("/account/3pid/email/requestToken", {
      email,
      client_secret,
      send_attempt: 1,
    });
    await submitForm(server, mail.lastLinkTo(email));
    await user.post("/account/3pid/add", { sid, client_secret, auth: passwordAuth(user) });
    const pusher = { ...NAMES, kind: "email", app_id: "m.email", pushkey: email, data: {} };
    await user.post("/pushers/set", pusher);
    return pusher;
  }

  test("sends one digest of what stays unread, whose link unsubscribes", async () => {
    const {
      roomId,
      users: [alice],
    } = await roomOf(server, 1, { name: "Hall\r\nBcc: all" });
    const bob = await server.register();
    await bob.join(roomId);
    const [pusher, witness] = [await subscribe(bob), await withPusher(bob)];
    const read = await alice.say(roomId, "already seen");
    await alice.say(roomId, "first\nline");
    await alice.send(roomId, { algorithm: "m.megolm.v1.aes-sha2", ciphertext: "sealed" }, "m.room.encrypted");
    await pushes(witness, 3);
    await markRead(bob, roomId, read);
    await server.configure({ email_digests: { delay_ms: 0 } });
    await bob.post("/pushers/set", pusher);

    const digest = await eventually(() => mail.to(pusher.pushkey)[1] ?? false);
    expect(digest.subject).toBe(`[${server.name}] 2 notifications in Hall Bcc: all`);
    expect(digest.text).toMatch(
      /^Unread in Hall Bcc: all\n {2}.+: first line\n {2}.+ sent a message\nhttps:/,
    );
    await server.configure({ email_digests: { delay_ms: 0, include_content: false } });
    const otherId = await alice.createRoom({ name: "Annex", invite: [bob.userId] });
    const second = await eventually(() => mail.to(pusher.pushkey)[2] ?? false);
    expect(second.text).toMatch(/^Unread in Annex\n {2}.+ invited you\n/);
    await bob.join(otherId);
    await alice.say(otherId, "private");
    const third = await eventually(() => mail.to(pusher.pushkey)[3] ?? false);
    expect(third.text).toMatch(/^Unread in Annex\n {2}.+ sent a message\n/);

    const link = new URL(digest.headers.get("list").unsubscribe.url);
    expect(digest.text).toContain(link.href);
    const target = link.pathname + link.search;
    expect((await server.request("GET", target)).body).toContain("Unsubscribe");
    expect((await server.request("POST", `${target}x`)).status).toBe(403);
    expect(await pushersOf(bob)).toEqual([pusher, witness]);
    expect((await server.request("POST", target, { body: "List-Unsubscribe=One-Click" })).status).toBe(200);
    expect(await pushersOf(bob)).toEqual([witness]);
  });

  test("goes with its address, and not when another user gives that as a key", async () => {
    const [bob, eve] = [await server.register(), await server.register()];
    const { app_id, pushkey: address } = await subscribe(bob);
    await eve.post("/pushers/set", { ...newPusher(), app_id, pushkey: address });
    expect(await pushersOf(bob)).toHaveLength(1);
    await bob.post("/account/3pid/delete", { medium: "email", address });
    expect(await pushersOf(bob)).toEqual([]);
  });
});
