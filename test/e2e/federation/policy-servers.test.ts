import { randomBytes } from "node:crypto";
import { redact, signingKeyFromSeed, signPdu, verifyJson } from "@insula/protocol";
import { eventually, path, useServer } from "../../support/index.ts";
import { refusal, sharedRoom, usePeer, V1, V2 } from "../../support/peer.ts";
import { arrival, bodiesOf, historyOf } from "../../support/rooms.ts";

const server = useServer();
const [policy, peer] = [usePeer(), usePeer()];
const newKey = () => signingKeyFromSeed("ed25519:policy_server", randomBytes(32));
const key = newKey();

let alice, roomId, room;
const signed = (pdu, signingKey = key) => signPdu(pdu, room.version, policy.name, signingKey);
const signaturesOn = (pdu, signingKey) => ({
  [policy.name]: { [key.keyId]: signed(pdu, signingKey).signatures[policy.name][key.keyId] },
});
const isApproved = (pdu) => verifyJson(redact(pdu, room.version), policy.name, key.keyId, key.publicKey);
const trySaying = (body) =>
  alice.request("PUT", path`/rooms/${roomId}/send/m.room.message/${body}`, {
    body: { msgtype: "m.text", body },
  });
const setPolicy = async (content) =>
  peer.received(room, await alice.setState(roomId, "m.room.policy", content));

function judge({ body }) {
  if (JSON.stringify([body.content, body.state_key]).includes("spam")) throw refusal(400, "M_FORBIDDEN");
  return signaturesOn(body);
}

beforeEach(async () => {
  ({ alice, roomId, room } = await sharedRoom(server, peer));
  await policy.join(server, roomId);
  await setPolicy({ via: policy.name, public_keys: { ed25519: key.publicKey } });
  policy.on("sign", judge);
});

test("our events go out signed by the policy server, and its refusal reaches the client", async () => {
  const { body } = await trySaying("fine");

  expect(await trySaying("spam")).toBeError(400, "M_FORBIDDEN");
  expect((await trySaying("fine")).body).toEqual(body);
  expect(isApproved((await peer.received(room, body.event_id)).pdu)).toBe(true);
  expect(bodiesOf(await historyOf(alice, roomId))).toEqual(["fine"]);
});

test("a slow answer holds up no other event, and both end in the room", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  policy.on("sign", (call) =>
    call.body.content.body === "slow" ? released.then(() => judge(call)) : judge(call),
  );
  const slow = trySaying("slow");
  await eventually(() => policy.requestsTo("sign").length === 1);
  await alice.say(roomId, "quick");

  release();
  await slow;

  const last = await peer.received(room, await alice.say(roomId, "last"));
  expect(last.pdu.prev_events).toHaveLength(2);
  expect(bodiesOf(await historyOf(alice, roomId))).toEqual(["quick", "slow", "last"]);
});

test("an operation of several events has each of them signed, and so has an invite before it is sent", async () => {
  const invite = (name) =>
    alice.request("POST", path`/rooms/${roomId}/invite`, { body: { user_id: peer.userId(name) } });
  expect(await invite("spammer")).toBeError(400, "M_FORBIDDEN");
  expect((await invite("friend")).status).toBe(200);
  expect(peer.requestsTo("invite").map(({ body }) => isApproved(body.event))).toEqual([true]);
  await alice.invite(roomId, policy.userId("moderator"));

  await alice.post(path`/rooms/${roomId}/upgrade`, { new_version: "12" });

  await eventually(() => room.current("m.room.power_levels").pdu.content.events_default > 0);
  for (const type of ["m.room.tombstone", "m.room.power_levels"])
    expect(isApproved(room.current(type).pdu)).toBe(true);
});

test.each([
  ["signs with another key", ({ body }) => signaturesOn(body, newKey()), 403],
  ["gives no signature", () => ({}), 403],
  ["is down", () => Promise.reject(refusal(500)), 502],
])("if the policy server %s, nothing is sent until the room drops it", async (_, answer, status) => {
  policy.on("sign", answer);
  expect((await trySaying("first")).status).toBe(status);

  await setPolicy({});

  expect((await trySaying("second")).status).toBe(200);
  expect(policy.requestsTo("sign")).toHaveLength(1);
});

test("a server with no one in the room is not its policy server", async () => {
  await alice.post(path`/rooms/${roomId}/kick`, { user_id: policy.user });

  expect((await trySaying("spam")).status).toBe(200);
});

test("another server's event needs a valid signature, which we ask for, or else it is soft-failed", async () => {
  const events = ["signed", "unsigned", "spam", "forged spam", "last"].map((body) => room.say(body));
  const [first, unsigned, spam, forged, last] = events;

  await peer.send(server, [
    signed(first.pdu),
    unsigned,
    spam,
    signed(forged.pdu, newKey()),
    signed(last.pdu),
  ]);

  await arrival(alice, roomId, last.eventId);
  expect(bodiesOf(await historyOf(alice, roomId))).toEqual(["signed", "unsigned", "last"]);
  expect(bodiesOf(policy.requestsTo("sign").map(({ body }) => body))).toEqual([
    "unsigned",
    "spam",
    "forged spam",
  ]);
  const served = async ({ eventId }) => (await peer.ok(server, "GET", V1 + path`/event/${eventId}`)).pdus[0];
  expect([isApproved(await served(unsigned)), isApproved(await served(spam))]).toEqual([true, false]);
});

test("a join through us is refused if the policy server refuses it", async () => {
  const join = async (name) => {
    const { event } = await peer.make(server, "join", roomId, peer.userId(name));
    return peer.request(server, "PUT", V2 + path`/send_join/${roomId}/${event.eventId}`, event.pdu);
  };

  expect(await join("spammer")).toBeError(403, "M_FORBIDDEN");
  expect(isApproved((await join("friend")).body.event)).toBe(true);
});
