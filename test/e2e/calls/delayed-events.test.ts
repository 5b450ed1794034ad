import { randomUUID } from "node:crypto";
import { eventually, path, useServer } from "../../support/index.ts";
import { clientFor } from "../../support/matrix-js-sdk.ts";

const HOUR = 3_600_000;
const limits = { max_delay_ms: HOUR, max_scheduled: 12 };
const server = useServer({ delayed_events: limits });

const UNSTABLE = "/_matrix/client/unstable/org.matrix.msc4140";
const DELAYED = "/_matrix/client/v1/delayed_events";

const trySchedule = (user, roomId, body, type = "a.message", txnId = randomUUID()) =>
  user.request("PUT", UNSTABLE + path`/rooms/${roomId}/delayed_event/${type}/${txnId}`, {
    body: { content: {}, delay_ms: HOUR, ...body },
  });
const schedule = async (...args) => (await trySchedule(...args)).body.delay_id;
const act = (user, id, action) => user.request("POST", `${DELAYED}/${id}/${action}`, { body: {} });
const inspect = (user, id) => user.get(`${DELAYED}/${id}`);
const waiting = async (user) => (await user.get(DELAYED)).delayed_events;

async function sent(user, roomId) {
  const filter = { types: ["a.message"] };
  return (await user.get(path`/rooms/${roomId}/messages`, { dir: "f", limit: 100, filter })).chunk;
}

async function finalised(user, id) {
  await eventually(async () => expect(await inspect(user, id)).toHaveProperty("finalised_ts"));
  return inspect(user, id);
}

async function inRoom() {
  const alice = await server.register();
  return { alice, roomId: await alice.createRoom({ preset: "public_chat" }) };
}

test("an event is sent once, no sooner than asked, and only its sender sees the delay id", async () => {
  const { alice, roomId } = await inRoom();
  const bob = await server.register();
  await bob.join(roomId);
  const asked = Date.now();
  const id = await schedule(alice, roomId, { delay_ms: 200, content: { n: 1 } });
  const { event_id } = await finalised(alice, id);

  const events = await sent(await alice.login(), roomId);
  expect(events).toMatchObject([{ event_id, sender: alice.userId, content: { n: 1 } }]);
  expect(events[0].origin_server_ts).toBeGreaterThanOrEqual(asked + 200);
  expect(events[0].unsigned["org.matrix.msc4140.delay_id"]).toBe(id);
  expect(JSON.stringify(await sent(bob, roomId))).not.toContain(id);
  expect(await waiting(alice)).toEqual([]);
});

test("waiting events are listed soonest first, and a short delay does not wait for a long one", async () => {
  const { alice, roomId } = await inRoom();
  const late = await schedule(alice, roomId, { state_key: "k", content: { a: 1 } }, "a.state");
  const early = await schedule(alice, roomId, { delay_ms: HOUR / 2 });
  await finalised(alice, await schedule(alice, roomId, { delay_ms: 1 }));

  expect(await waiting(alice)).toMatchObject([
    { delay_id: early },
    { delay_id: late, room_id: roomId, type: "a.state", state_key: "k", content: { a: 1 }, delay_ms: HOUR },
  ]);
});

test("a repeated request, even at once, schedules one event", async () => {
  const { alice, roomId } = await inRoom();
  const ids = await Promise.all([1, 2, 3, 4].map(() => schedule(alice, roomId, {}, "a.message", "same")));
  expect((await waiting(alice)).map((each) => each.delay_id)).toEqual([...new Set(ids)]);
});

test("a repeat in the deployed form gets the first answer even with no body", async () => {
  const { alice, roomId } = await inRoom();
  // Not through `alice.put`, which holds the answer to the spec's form of a send.
  const url = `${server.url}/_matrix/client/v3${path`/rooms/${roomId}/send/a.message/t`}?org.matrix.msc4140.delay=${HOUR}`;
  const headers = { authorization: `Bearer ${alice.token}` };
  const put = async (body) => (await fetch(url, { method: "PUT", headers, body })).json();
  expect(await put()).toMatchObject({ errcode: "M_NOT_JSON" });
  const { delay_id } = await put("{}");
  expect(await put()).toEqual({ delay_id });
  expect(await waiting(alice)).toMatchObject([{ delay_id }]);
});

test("a restart counts the delay anew", async () => {
  const { alice, roomId } = await inRoom();
  const id = await schedule(alice, roomId, { delay_ms: 1500 });
  const first = await inspect(alice, id);
  await eventually(() => Date.now() > first.scheduled_at + 100);
  expect((await act(alice, id, "restart")).status).toBe(200);
  await finalised(alice, id);

  expect((await sent(alice, roomId))[0].origin_server_ts).toBeGreaterThan(first.scheduled_at + 1600);
});

test("an action may be repeated, but not contradicted", async () => {
  const { alice, roomId } = await inRoom();
  const [toSend, toCancel] = [await schedule(alice, roomId), await schedule(alice, roomId)];
  const replies = await Promise.all(
    [1, 2, 3].flatMap(() => [act(alice, toSend, "send"), act(alice, toCancel, "cancel")]),
  );
  expect(replies.map(({ status }) => status)).toEqual(Array(6).fill(200));

  expect(await act(alice, toSend, "cancel")).toBeError(409, "M_UNKNOWN");
  expect(await act(alice, toSend, "restart")).toBeError(404, "M_NOT_FOUND");
  expect(await act(alice, toCancel, "send")).toBeError(409, "M_UNKNOWN");
  expect(await act(alice, toCancel, "restart")).toBeError(409, "M_UNKNOWN");
  for (const deployed of [`${toSend}/cancel`, `${toCancel}/restart`]) {
    const reply = await alice.request("POST", `${UNSTABLE}/delayed_events/${deployed}`, { body: {} });
    expect(reply).toBeError(404, "M_NOT_FOUND");
  }
  expect(await sent(alice, roomId)).toHaveLength(1);
});

test("an unknown action is an unknown endpoint", async () => {
  const { alice, roomId } = await inRoom();
  expect(await act(alice, await schedule(alice, roomId), "postpone")).toBeError(404, "M_UNRECOGNIZED");
});

test("when the timer, a send and a cancel race, the answers agree with the room", async () => {
  const { alice, roomId } = await inRoom();
  const race = async (n) => {
    const id = await schedule(alice, roomId, { delay_ms: 1 + 10 * n, content: { n } });
    const [send, cancel] = await Promise.all([act(alice, id, "send"), act(alice, id, "cancel")]);
    expect(new Set([send.status, cancel.status])).toEqual(new Set([200, 409]));
    return send.status === 200 ? [n] : [];
  };
  const expected = (await Promise.all(Array.from({ length: 10 }, (_, n) => race(n)))).flat();
  expect((await sent(alice, roomId)).map(({ content }) => content.n).toSorted((a, b) => a - b)).toEqual(
    expected,
  );
});

test("permission is judged when the event is sent", async () => {
  const { roomId } = await inRoom();
  const bob = await server.register();
  const [doomed, patient] = [await schedule(bob, roomId, { delay_ms: 1 }), await schedule(bob, roomId)];
  expect((await finalised(bob, doomed)).error.errcode).toBe("M_FORBIDDEN");
  expect(await act(bob, patient, "send")).toBeError(403, "M_FORBIDDEN");

  await bob.join(roomId);
  expect((await act(bob, patient, "send")).status).toBe(200);
  expect(await sent(bob, roomId)).toHaveLength(1);
});

test("another user can neither see nor touch an event, but its id works with no token where deployed", async () => {
  const { alice, roomId } = await inRoom();
  const bob = await server.register();
  const id = await schedule(alice, roomId);
  expect(await waiting(bob)).toEqual([]);
  expect(await bob.request("GET", `${DELAYED}/${id}`)).toBeError(404, "M_NOT_FOUND");
  expect(await act(bob, id, "cancel")).toBeError(404, "M_NOT_FOUND");
  expect(await server.request("POST", `${DELAYED}/${id}/send`)).toBeError(401, "M_MISSING_TOKEN");
  expect(await server.request("POST", `${UNSTABLE}/delayed_events/guess/send`)).toBeError(404, "M_NOT_FOUND");

  await server.ok("POST", `${UNSTABLE}/delayed_events/${id}/send`);
  expect(await sent(alice, roomId)).toHaveLength(1);
});

test("the limits are advertised and kept", async () => {
  const { alice, roomId } = await inRoom();
  expect((await alice.get("/capabilities")).capabilities["org.matrix.msc4140.delayed_events"]).toEqual(
    limits,
  );
  expect(await trySchedule(alice, roomId, { delay_ms: HOUR + 1 })).toBeError(403, "M_FORBIDDEN");
  expect(await trySchedule(alice, roomId, { delay_ms: 0 })).toBeError(400, "M_INVALID_PARAM");
  expect(await trySchedule(alice, roomId, { content: { x: "x".repeat(70_000) } })).toBeError(
    413,
    "M_TOO_LARGE",
  );
  const invite = { state_key: "@a:example.org", content: { membership: "invite" } };
  expect(await trySchedule(alice, roomId, invite, "m.room.member")).toBeError(400, "M_INVALID_PARAM");

  const replies = await Promise.all(Array.from({ length: 13 }, () => trySchedule(alice, roomId)));
  const refused = replies.filter(({ status }) => status !== 200);
  expect(refused).toHaveLength(1);
  expect(refused[0]).toBeError(429, "M_LIMIT_EXCEEDED");
  expect(Number(refused[0].headers["retry-after"])).toBeGreaterThan(3500);
});

test("matrix-js-sdk schedules, lists, restarts, sends and cancels in the deployed form", async () => {
  const { alice, roomId } = await inRoom();
  const client = clientFor(alice);
  const leave = (delay) =>
    client._unstable_sendDelayedStateEvent(roomId, { delay }, "a.call", { gone: true }, "k");
  await expect(leave(HOUR + 1)).rejects.toMatchObject({
    data: { "org.matrix.msc4140.errcode": "M_MAX_DELAY_EXCEEDED", "org.matrix.msc4140.max_delay": HOUR },
  });
  const state = await leave(HOUR / 2);
  const message = await client._unstable_sendDelayedEvent(roomId, { delay: HOUR }, null, "a.message", {});
  expect((await client._unstable_getDelayedEvents()).delayed_events).toMatchObject([
    { ...state, delay: HOUR / 2, running_since: expect.any(Number) },
    message,
  ]);

  await client._unstable_updateDelayedEvent(state.delay_id, "restart");
  await client._unstable_updateDelayedEvent(state.delay_id, "send");
  await client._unstable_updateDelayedEvent(message.delay_id, "cancel");
  expect(await alice.get(path`/rooms/${roomId}/state/a.call/k`)).toEqual({ gone: true });
  expect(await sent(alice, roomId)).toEqual([]);
  await expect(client._unstable_updateDelayedEvent(message.delay_id, "restart")).rejects.toMatchObject({
    errcode: "M_NOT_FOUND",
  });
});
