import { randomBytes } from "node:crypto";
import { contentHash, signPdu } from "@insula/protocol";
import { path, useServer } from "../../support/index.ts";
import {
  Peer,
  refusal,
  sharedRoom,
  shutOutEveryone,
  usePeer,
  V1,
  V2,
  withPowerFor,
} from "../../support/peer.ts";
import { arrival, stateIdsOf } from "../../support/rooms.ts";

const server = useServer();
const [peer, other] = [usePeer(), usePeer()];

const member = (userId, membership) => ({ type: "m.room.member", stateKey: userId, content: { membership } });
const tryJoin = (user, roomId, ...via) =>
  user.request("POST", path`/join/${roomId}`, { body: {}, query: { via } });

function sendInvite(
  from,
  room,
  event,
  told = [room.current("m.room.create").pdu],
  version = room.version.id,
) {
  const body = { room_version: version, event: event.pdu, invite_room_state: told };
  return from.request(server, "PUT", V2 + path`/invite/${room.roomId}/${event.eventId}`, body);
}

describe("as the room's server", () => {
  test("a template is given only for the caller's own user, in a version that it knows, if the room allows", async () => {
    const alice = await server.register();
    const [open, closed] = [await alice.createRoom({ preset: "public_chat" }), await alice.createRoom()];
    const make = (roomId, userId, ver = "12") =>
      peer.request(server, "GET", V1 + path`/make_join/${roomId}/${userId}?ver=${ver}`);

    expect(await make(open, other.user)).toBeError(403, "M_FORBIDDEN");
    expect(await make(closed, peer.user)).toBeError(403, "M_FORBIDDEN");
    expect(await make(`!unknown:${server.name}`, peer.user)).toBeError(404, "M_NOT_FOUND");
    const old = await make(open, peer.user, "11");
    expect(old).toBeError(400, "M_INCOMPATIBLE_ROOM_VERSION");
    expect(old.body.room_version).toBe("12");
    await alice.leave(open);
    expect(await make(open, peer.user)).toBeError(404, "M_NOT_FOUND");
  });

  test.each([
    [`${V1}/send_join`, "join"],
    [`${V2}/send_join`, "join"],
    [`${V1}/send_leave`, "leave"],
    [`${V2}/send_leave`, "leave"],
    [`${V1}/send_knock`, "knock"],
  ])(
    "%s takes only its own membership, from the caller's user, as the path names it",
    async (prefix, membership) => {
      const { alice, roomId, room } = await sharedRoom(server, peer);
      const elsewhere = await alice.createRoom({ preset: "public_chat" });
      const before = await stateIdsOf(alice, roomId);
      const right = room.build(member(peer.user, membership));
      const submit = (event, { from = peer, at = roomId, as = event.eventId } = {}) =>
        from.request(server, "PUT", prefix + path`/${at}/${as}`, event.pdu);

      const replies = [
        await submit(room.build({ content: { membership } })),
        await submit(room.build({ ...member(peer.user, membership), type: "m.room.other" })),
        await submit(room.build(member(peer.user, membership === "join" ? "leave" : "join"))),
        await submit(room.build(member(peer.userId("else"), membership))),
        await submit({ ...right, pdu: { ...right.pdu, signatures: {} } }),
        await submit(right, { from: other }),
        await submit(right, { at: elsewhere }),
        await submit(right, { as: "$another" }),
      ];

      for (const reply of replies) expect(reply).toBeError(400, "M_INVALID_PARAM");
      expect(await stateIdsOf(alice, roomId)).toEqual(before);
    },
  );

  test.each([
    ["closed", ({ alice, roomId }) => alice.setState(roomId, "m.room.join_rules", { join_rule: "invite" })],
    ["shut its server out", ({ room }) => shutOutEveryone(server, other, room)],
  ])("a join is refused if the room has %s since its template was given", async (_, close) => {
    const shared = await sharedRoom(server, other, withPowerFor(other));
    const { roomId } = shared;
    const { event } = await peer.make(server, "join", roomId);
    await close(shared);

    const reply = await peer.request(
      server,
      "PUT",
      V2 + path`/send_join/${roomId}/${event.eventId}`,
      event.pdu,
    );

    expect(reply).toBeError(403, "M_FORBIDDEN");
  });

  test("a server that the ACL shuts out gets no template, and may neither leave nor invite", async () => {
    const bob = await server.register();
    const { roomId, room } = await sharedRoom(server, peer, withPowerFor(peer));
    await shutOutEveryone(server, peer, room);
    const leave = room.build(member(peer.user, "leave"));

    const replies = [
      await peer.request(server, "GET", V1 + path`/make_join/${roomId}/${peer.user}?ver=12`),
      await peer.request(server, "GET", V1 + path`/make_leave/${roomId}/${peer.user}`),
      await peer.request(server, "PUT", V2 + path`/send_leave/${roomId}/${leave.eventId}`, leave.pdu),
      await sendInvite(peer, room, room.build(member(bob.userId, "invite"))),
    ];

    for (const reply of replies) expect(reply).toBeError(403, "M_FORBIDDEN");
  });

  test("a server that the ACL shuts out may not knock, even with a template from before", async () => {
    const { alice, roomId, room } = await sharedRoom(server, other, withPowerFor(other));
    await other.received(room, await alice.setState(roomId, "m.room.join_rules", { join_rule: "knock" }));
    const knock = ({ event }) =>
      peer.request(server, "PUT", V1 + path`/send_knock/${roomId}/${event.eventId}`, event.pdu);
    expect((await knock(await peer.make(server, "knock", roomId, peer.userId("early")))).status).toBe(200);
    const made = await peer.make(server, "knock", roomId);

    await shutOutEveryone(server, other, room);

    const template = await peer.request(server, "GET", V1 + path`/make_knock/${roomId}/${peer.user}?ver=12`);
    expect(template).toBeError(403, "M_FORBIDDEN");
    expect(await knock(made)).toBeError(403, "M_FORBIDDEN");
  });

  test("naming one of our users as its authoriser does not get a join into a restricted room", async () => {
    const { alice, roomId, room } = await sharedRoom(server, peer);
    const allow = [{ type: "m.room_membership", room_id: await alice.createRoom() }];
    await peer.received(
      room,
      await alice.setState(roomId, "m.room.join_rules", { join_rule: "restricted", allow }),
    );
    const sender = peer.userId("intruder");
    const content = { membership: "join", join_authorised_via_users_server: alice.userId };
    const join = room.build({ ...member(sender, "join"), sender, content });

    const reply = await peer.request(
      server,
      "PUT",
      V2 + path`/send_join/${roomId}/${join.eventId}`,
      join.pdu,
    );
    await peer.send(server, [join]);

    expect(reply).toBeError(403, "M_FORBIDDEN");
    expect(await stateIdsOf(alice, roomId)).not.toHaveProperty([`m.room.member ${sender}`]);
  });

  test("naming an authoriser does not get our signature for an event id that names us", async () => {
    const { alice, roomId, room } = await sharedRoom(server, peer, { room_version: "1" });
    const content = { membership: "join", join_authorised_via_users_server: alice.userId };
    const pdu = {
      ...room.build({ ...member(peer.user), content }).pdu,
      event_id: `$chosen:${server.name}`,
      signatures: {},
    };
    const hashes = { sha256: contentHash(pdu, room.version) };
    const join = signPdu({ ...pdu, hashes }, room.version, peer.name, peer.key);

    const reply = await peer.request(server, "PUT", V2 + path`/send_join/${roomId}/${pdu.event_id}`, join);

    expect(reply).toBeError(400, "M_INVALID_PARAM");
  });

  test.each([
    ["join", V2, "public"],
    ["knock", V1, "knock"],
  ])(
    "a %s may be sent again, but tells nothing more of the room after a ban",
    async (membership, under, rule) => {
      const alice = await server.register();
      const roomId = await alice.createRoom({
        initial_state: [{ type: "m.room.join_rules", content: { join_rule: rule } }],
      });
      const { event } = await peer.make(server, membership, roomId);
      const send = () =>
        peer.request(server, "PUT", under + path`/send_${membership}/${roomId}/${event.eventId}`, event.pdu);
      expect([(await send()).status, (await send()).status]).toEqual([200, 200]);

      await alice.post(path`/rooms/${roomId}/ban`, { user_id: peer.user });

      expect(await send()).toBeError(403, "M_FORBIDDEN");
    },
  );

  test("the first version of each route answers in a pair", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    const roomId = await alice.createRoom({ preset: "public_chat", room_version: "2" });
    async function submit(membership) {
      const { event } = await peer.make(server, membership, roomId);
      return peer.ok(server, "PUT", V1 + path`/send_${membership}/${roomId}/${event.eventId}`, event.pdu);
    }
    const theirs = peer.createRoom({ version: "1" });
    const invite = theirs.add(member(bob.userId, "invite"));

    expect(await submit("join")).toEqual([200, expect.objectContaining({ state: expect.any(Array) })]);
    expect(await submit("leave")).toEqual([200, {}]);
    const [, { event }] = await peer.ok(
      server,
      "PUT",
      V1 + path`/invite/${theirs.roomId}/${invite.eventId}`,
      invite.pdu,
    );
    expect(Object.keys(event.signatures)).toContain(server.name);
    expect((await bob.sync()).rooms.invite).toHaveProperty([theirs.roomId]);
  });

  test("a server that asks is spared the members, and told which servers they are on", async () => {
    const { alice, roomId } = await sharedRoom(server, other, { name: "Named" });
    const { event } = await peer.make(server, "join", roomId);

    const target = V2 + path`/send_join/${roomId}/${event.eventId}?omit_members=true`;
    const reply = await peer.ok(server, "PUT", target, event.pdu);

    expect(reply.members_omitted).toBe(true);
    expect(reply.servers_in_room.toSorted()).toEqual([server.name, other.name].toSorted());
    expect(reply.state.map(({ type }) => type)).toEqual(
      expect.arrayContaining(["m.room.create", "m.room.name"]),
    );
    expect(reply.state.map(({ type }) => type)).not.toContain("m.room.member");
    expect(reply.auth_chain.map(({ state_key }) => state_key)).toEqual([alice.userId]);
  });
});

describe("as the invited user's server", () => {
  test("it signs no invite that its path does not name", async () => {
    const bob = await server.register();
    const [room, elsewhere] = [peer.createRoom(), peer.createRoom()];
    const invite = room.build(member(bob.userId, "invite"));
    const told = [room.current("m.room.create").pdu];

    const misnamed = { ...invite, eventId: room.build({}).eventId };
    expect(await sendInvite(peer, room, misnamed)).toBeError(400, "M_INVALID_PARAM");
    expect(await sendInvite(peer, elsewhere, invite, told)).toBeError(400, "M_INVALID_PARAM");
    expect((await sendInvite(peer, room, invite)).status).toBe(200);
  });

  test("it signs nothing but an invite, from the caller's user, for one of ours", async () => {
    const bob = await server.register();
    const room = peer.createRoom();
    const invite = room.build(member(bob.userId, "invite"));

    const replies = [
      await sendInvite(peer, room, room.build(member(bob.userId, "join"))),
      await sendInvite(peer, room, room.build({ ...member(bob.userId, "invite"), type: "m.room.other" })),
      await sendInvite(peer, room, room.build(member(other.user, "invite"))),
      await sendInvite(peer, room, room.build({ ...member(bob.userId, "invite"), sender: bob.userId })),
      await sendInvite(peer, room, { ...invite, pdu: { ...invite.pdu, signatures: {} } }),
      await sendInvite(other, room, invite),
      await sendInvite(peer, room, invite, []),
      await sendInvite(peer, room, invite, [], "11"),
      await sendInvite(peer, room, invite, [{ ...room.current("m.room.create").pdu, signatures: undefined }]),
      await sendInvite(peer, room, invite, [peer.createRoom().current("m.room.create").pdu]),
    ];

    for (const reply of replies) expect(reply).toBeError(400, "M_INVALID_PARAM");
    expect(await sendInvite(peer, room, invite, [], "99")).toBeError(400, "M_INCOMPATIBLE_ROOM_VERSION");
    expect((await bob.sync()).rooms?.invite ?? {}).toEqual({});
  });

  test("an invite may name a third-party token of any length", async () => {
    const bob = await server.register();
    const room = peer.createRoom();
    const third_party_invite = { signed: { token: randomBytes(5000).toString("hex") } };
    const content = { membership: "invite", third_party_invite };
    const invite = room.build({ ...member(bob.userId, "invite"), content });
    expect((await sendInvite(peer, room, invite)).status).toBe(200);
    expect((await bob.sync()).rooms.invite).toHaveProperty([room.roomId]);
  });

  test("strange stripped state is left out, and stops no sync", async () => {
    const bob = await server.register();
    const room = peer.createRoom({ version: "10" });
    const name = { type: "m.room.name", state_key: "", sender: peer.user, content: { name: "Fine" } };
    const deep = Array.from({ length: 120 }).reduce((inner) => ({ inner }), {});
    const told = [
      null,
      5,
      [],
      { ...name, type: 1 },
      { ...name, content: "x" },
      { ...name, content: deep },
      name,
    ];

    expect((await sendInvite(peer, room, room.add(member(bob.userId, "invite")), told)).status).toBe(200);

    const { events } = (await bob.sync()).rooms.invite[room.roomId].invite_state;
    expect(events).toEqual([name, expect.objectContaining({ state_key: bob.userId })]);
  });

  test("an invite that lies about its room's version does not keep us out of the room", async () => {
    const bob = await server.register();
    const room = peer.createRoom({ version: "10" });
    const lie = room.build({ ...member(bob.userId, "invite"), sender: other.user, signer: other });
    expect((await sendInvite(other, room, lie, [], "9")).status).toBe(200);

    await bob.join(room.roomId, [peer.name]);
    await peer.send(server, [
      room.setState("m.room.power_levels", { users: { [peer.user]: "100" }, ban: 7 }),
    ]);

    expect(await bob.get(path`/rooms/${room.roomId}/state/m.room.power_levels`)).not.toHaveProperty("ban");
  });

  test("an invite lets no one into a room of ours", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    const roomId = await alice.createRoom({ room_version: "10" });
    const room = peer.createRoom({ version: "10" });
    room.roomId = roomId;

    await sendInvite(peer, room, room.build(member(bob.userId, "invite")));

    expect(await tryJoin(bob, roomId)).toBeError(403, "M_FORBIDDEN");
  });

  test("only its sender can withdraw an invite, and it can be rejected when its server is gone", async () => {
    const bob = await server.register();
    const gone = await new Peer().start();
    const room = gone.createRoom();
    await sendInvite(gone, room, room.add(member(bob.userId, "invite")));
    await other.send(server, [
      room.build({ ...member(bob.userId, "leave"), sender: other.user, signer: other }),
    ]);
    const { next_batch: since, rooms } = await bob.sync();
    gone.stop();
    expect(rooms.invite).toHaveProperty([room.roomId]);

    await bob.leave(room.roomId);

    expect((await bob.sync({ since })).rooms.leave).toHaveProperty([room.roomId]);
  });
});

describe("as the joining server", () => {
  test.each([
    ["type", () => ({ type: "m.room.power_levels" })],
    ["sender", () => ({ sender: `@admin:${server.name}` })],
    ["state key", () => ({ state_key: peer.user })],
    ["room", () => ({ room_id: `!other:${peer.name}` })],
    ["membership", () => ({ content: { membership: "leave" } })],
    [
      "authoriser",
      () => ({ content: { membership: "join", join_authorised_via_users_server: `@a:${server.name}` } }),
    ],
    ["prev events", () => ({ prev_events: "none" })],
  ])("a template with the wrong %s is not signed", async (_, wrong) => {
    const { roomId } = peer.createRoom();
    peer.on("make_join", (_request, usual) => ({ ...usual(), event: { ...usual().event, ...wrong() } }));

    expect(await tryJoin(await server.register(), roomId, peer.name)).toBeError(502, "M_UNKNOWN");
    expect(peer.requestsTo("send_join")).toEqual([]);
  });

  test.each(["knock", "leave"])(
    "a template to %s is signed only if it is what was asked for",
    async (kind) => {
      const bob = await server.register();
      async function signedWith(wrong) {
        const room = peer.createRoom();
        if (kind === "leave") await sendInvite(peer, room, room.add(member(bob.userId, "invite")));
        else room.setState("m.room.join_rules", { join_rule: "knock" });
        peer.reset();
        peer.on(`make_${kind}`, (_request, usual) => ({ ...usual(), event: { ...usual().event, ...wrong } }));
        const target = kind === "leave" ? path`/rooms/${room.roomId}/leave` : path`/knock/${room.roomId}`;
        await bob.request("POST", target, { body: {}, query: { via: peer.name } });
        return [wrong, peer.requestsTo(`make_${kind}`).length, peer.requestsTo(`send_${kind}`).length];
      }

      for (const wrong of [
        { type: "m.room.power_levels" },
        { sender: `@admin:${server.name}` },
        { state_key: peer.user },
        { room_id: `!other:${peer.name}` },
        { content: { membership: "join" } },
        { prev_events: "none" },
      ]) {
        expect(await signedWith(wrong)).toEqual([wrong, 1, 0]);
      }
      expect(await signedWith({})).toEqual([{}, 1, 1]);
    },
  );

  test("state whose content was altered is kept in its redacted form", async () => {
    const bob = await server.register();
    const room = peer.createRoom();
    room.setState("m.room.topic", { topic: "Signed" }).pdu.content = { topic: "Altered" };

    await bob.join(room.roomId, [peer.name]);

    expect(await bob.get(path`/rooms/${room.roomId}/state/m.room.topic`)).toEqual({});
  });

  test("state that is forged, not allowed, or of another room is left out", async () => {
    const bob = await server.register();
    const room = peer.createRoom();
    room.setState("m.room.topic", { topic: "Kept" });
    room.setState("m.room.name", { name: "Forged" }).pdu.signatures = {};
    room.setState("m.room.avatar", {}, { sender: peer.userId("stranger") });
    const foreign = peer.createRoom().setState("m.room.pinned_events", {});
    peer.on("send_join", (_, usual) => {
      const reply = usual();
      return { ...reply, state: [...reply.state, foreign.pdu, "nonsense"] };
    });

    await bob.join(room.roomId, [peer.name]);

    const types = new Set(
      (await bob.get(path`/rooms/${room.roomId}/state`)).map(({ type }) => type.slice(7)),
    );
    expect(types).toEqual(new Set(["create", "member", "power_levels", "join_rules", "topic"]));
  });

  test.each([
    ["has no create event", (reply) => ({ ...reply, state: reply.state.slice(1) })],
    ["has no join rules", (reply) => ({ ...reply, state: reply.state.slice(0, -1) })],
    ["is not a list", () => ({ state: {}, auth_chain: [] })],
  ])("a room whose state %s is not joined, until a server gives it whole", async (_, spoil) => {
    const bob = await server.register();
    const room = peer.createRoom({ version: "10" });
    const prev = room.extremities;
    peer.on("send_join", (_request, usual) => spoil(usual()));
    expect(await tryJoin(bob, room.roomId, peer.name)).toBeError(502, "M_UNKNOWN");
    expect((await bob.get("/joined_rooms")).joined_rooms).toEqual([]);

    peer.reset();
    room.extremities = prev;

    expect(await bob.join(room.roomId, [peer.name])).toBe(room.roomId);
  });

  test("servers are tried in turn, an older one by its older route, and a 401 never reaches the client", async () => {
    const bob = await server.register();
    const room = peer.createRoom();
    other.on("make_join", () => Promise.reject(refusal(401, "M_UNKNOWN_TOKEN")));
    peer.on("send_join", ({ version }, usual) =>
      version === "v1" ? [200, usual()] : Promise.reject(refusal(404, "M_UNRECOGNIZED")),
    );
    expect(await tryJoin(bob, room.roomId, other.name)).toBeError(502, "M_UNKNOWN");

    await bob.join(room.roomId, [other.name, peer.name]);

    const event = room.say("welcome");
    await peer.send(server, [event]);
    expect((await arrival(bob, room.roomId, event.eventId)).content.body).toBe("welcome");
  });

  test.each(["M_INVALID_PARAM", "M_MISSING_PARAM"])(
    "%s for our join or invite is not laid at the client's door",
    async (errcode) => {
      const bob = await server.register();
      for (const name of ["send_join", "invite"]) peer.on(name, () => Promise.reject(refusal(400, errcode)));
      const invite = path`/rooms/${await bob.createRoom({ room_version: "1" })}/invite`;

      expect(await tryJoin(bob, peer.createRoom().roomId, peer.name)).toBeError(502, "M_UNKNOWN");
      expect(await bob.request("POST", invite, { body: { user_id: peer.user } })).toBeError(502, "M_UNKNOWN");
    },
  );

  test.each([
    [400, "M_INCOMPATIBLE_ROOM_VERSION"],
    [404, "M_UNRECOGNIZED"],
  ])(
    "an invite that gets %i %s tells the client that the version is not supported",
    async (status, errcode) => {
      const alice = await server.register();
      peer.on("invite", () => {
        throw refusal(status, errcode);
      });
      const body = { user_id: peer.user, invite: [peer.user] };
      for (const route of [path`/rooms/${await alice.createRoom()}/invite`, "/createRoom"]) {
        expect(await alice.request("POST", route, { body })).toBeError(400, "M_UNSUPPORTED_ROOM_VERSION");
      }
    },
  );

  test("an invite that gets a 400 is sent by the older route, in the room versions that have it", async () => {
    const alice = await server.register();
    const invite = async (room_version) =>
      alice.request("POST", path`/rooms/${await alice.createRoom({ room_version })}/invite`, {
        body: { user_id: peer.user },
      });
    const { version: ofRoom } = peer.createRoom({ version: "2" });
    peer.on("invite", ({ version, body }) =>
      version === "v1"
        ? [200, { event: signPdu(body, ofRoom, peer.name, peer.key) }]
        : Promise.reject(refusal(400)),
    );

    expect([(await invite("2")).status, (await invite("3")).status]).toEqual([200, 400]);
  });

  test("an invite that the other server did not sign, or altered, is not added as it came back", async () => {
    const alice = await server.register();
    const roomId = await alice.createRoom();
    const invite = () =>
      alice.request("POST", path`/rooms/${roomId}/invite`, { body: { user_id: peer.user } });
    peer.on("invite", ({ body }) => ({ event: body.event }));
    expect(await invite()).toBeError(502, "M_UNKNOWN");
    peer.on("invite", (_, usual) => ({ event: { ...usual().event, content: { membership: "join" } } }));

    expect((await invite()).status).toBe(200);

    expect(await alice.get(path`/rooms/${roomId}/state/m.room.member/${peer.user}`)).toEqual({
      membership: "invite",
    });
  });
});
