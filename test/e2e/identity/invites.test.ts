import { randomBytes } from "node:crypto";
import { signingKeyFromSeed, signJson } from "@insula/protocol";
import { passwordAuth, submitForm } from "../../support/accounts.ts";
import { queryDatabase } from "../../support/database.ts";
import { useMailServer } from "../../support/gateways.ts";
import { IDENTITY, identityAccount, linkTo, newAddress } from "../../support/identity.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { invitationStory } from "../../support/invitation-story.ts";
import { picture, shapeOf, upload } from "../../support/media.ts";
import { refusal, usePeer, V1 } from "../../support/peer.ts";
import { membershipBecomes } from "../../support/rooms.ts";

const mail = useMailServer();
const home = useServer(() => ({
  email: mail.settings,
  identity: { web_client_url: "https://chat.example.org" },
}));
const away = useServer();
const peer = usePeer();

describe.each([
  ["on one tenant", home, home],
  ["from the identity service's tenant to another", home, away],
  ["from another tenant to the identity service's", away, home],
])("%s", (_how, inviting, invited) => {
  invitationStory({ inviting, invited, service: home, mail });
});

let ann, annAtHome;
beforeAll(async () => {
  ann = await home.register("ann");
  annAtHome = await identityAccount(home, ann, mail);
});

async function invitation() {
  const [roomId, address] = [await ann.createRoom({ preset: "private_chat" }), newAddress()];
  expect((await annAtHome.invite(roomId, address)).status).toBe(200);
  return { roomId, address, link: linkTo(mail, address), url: mail.lastLinkTo(address) };
}

const proofFor = async ({ userId }, link) =>
  (await annAtHome.post("/sign-ed25519", { ...link, mxid: userId })).body;
const joinWith = (user, roomId, third_party_signed) =>
  user.request("POST", path`/rooms/${roomId}/join`, { body: { third_party_signed } });
const memberEvent = (roomId, { userId }) =>
  ann.request("GET", path`/rooms/${roomId}/state/m.room.member/${userId}`);
const refusedAs = (reason) => ({
  status: 403,
  body: { errcode: "M_FORBIDDEN", error: expect.stringContaining(reason) },
});

describe("with no binding, an invitation reaches someone who", () => {
  test("signs up with the address", async () => {
    const { roomId, address } = await invitation();
    const body = { email: address, client_secret: "secret", send_attempt: 1 };
    const { sid } = await home.ok("POST", "/register/email/requestToken", { body });
    await submitForm(home, mail.lastLinkTo(address));
    const auth = { type: "m.login.email.identity", threepid_creds: { sid, client_secret: "secret" } };
    const bob = await home.register(undefined, { auth });
    await bob.syncUntil((sync) => sync.rooms?.invite?.[roomId]);
    expect(await annAtHome.ownerOf(address)).toBeUndefined();
  });

  test("gives their Matrix ID on the link's page, which then works no more", async () => {
    const { roomId, url } = await invitation();
    const bob = await away.register();
    expect(await submitForm(home, url, { user_id: "bob" })).toMatchObject({ status: 400 });
    expect((await submitForm(home, url, { user_id: `@nobody:${away.name}` })).body).toContain(
      "There is no user",
    );
    expect((await submitForm(home, url, { user_id: bob.userId })).status).toBe(200);
    expect((await bob.sync()).rooms.invite).toHaveProperty([roomId]);
    await expect(submitForm(home, url, { user_id: ann.userId })).rejects.toThrow("has been used");
  });
});

test("the link's page needs the invitation's private key, which the room does not hold", async () => {
  const { roomId, address, link } = await invitation();
  const state = JSON.stringify(await ann.get(path`/rooms/${roomId}/state`));
  expect([link.token, link.private_key, address].map((text) => state.includes(text))).toEqual([
    true,
    false,
    false,
  ]);
  const query = { token: link.token, private_key: randomBytes(32).toString("base64url"), mxid: ann.userId };
  expect((await home.request("GET", "/_matrix/identity/invitation", { query })).status).toBe(404);
  expect(await home.request("POST", "/_matrix/identity/api/v1/sign-ed25519", { query })).toBeError(
    404,
    "M_UNRECOGNIZED",
  );
});

describe.each([
  ["this server", home],
  ["another server", away],
])("a user of %s is refused", (_where, server) => {
  let bob, eve;
  beforeAll(async () => ([bob, eve] = [await server.register(), await server.register()]));

  test("with a forged signature, or with someone else's", async () => {
    const { roomId, link } = await invitation();
    const forged = await proofFor(eve, { ...link, private_key: randomBytes(32).toString("base64url") });
    const bobs = await proofFor(bob, link);
    expect(await joinWith(eve, roomId, forged)).toMatchObject(refusedAs("did not sign"));
    expect(await joinWith(eve, roomId, { ...bobs, mxid: eve.userId })).toMatchObject(
      refusedAs("did not sign"),
    );
    expect(await joinWith(eve, roomId, bobs)).toMatchObject(refusedAs("another user"));
    const body = { mxid: eve.userId, invites: [{ room_id: roomId, sender: ann.userId, signed: forged }] };
    expect(await server.request("PUT", `${V1}/3pid/onbind`, { body })).toMatchObject(
      refusedAs("did not sign"),
    );
    expect(await memberEvent(roomId, eve)).toBeError(404, "M_NOT_FOUND");
    expect((await joinWith(bob, roomId, bobs)).status).toBe(200);
  });

  test("with a token that was used, by another or by themselves", async () => {
    const { roomId, link } = await invitation();
    const proof = await proofFor(bob, link);
    expect((await joinWith(bob, roomId, proof)).status).toBe(200);
    expect((await joinWith(bob, roomId, proof)).status).toBe(200);
    expect(await joinWith(eve, roomId, await proofFor(eve, link))).toMatchObject(refusedAs("has been used"));
    await membershipBecomes(ann, roomId, bob, "join");
    await ann.post(path`/rooms/${roomId}/kick`, { user_id: bob.userId });
    await bob.syncUntil((sync) => sync.rooms?.leave?.[roomId], { filter: { room: { include_leave: true } } });
    expect(await joinWith(bob, roomId, proof)).toMatchObject(refusedAs("has been used"));
  });

  test("when another uses the token at the same moment", async () => {
    const { roomId, link } = await invitation();
    const proofs = [await proofFor(bob, link), await proofFor(eve, link)];
    const replies = await Promise.all([bob, eve].map((user, index) => joinWith(user, roomId, proofs[index])));
    expect(replies.map(({ status }) => status).toSorted()).toEqual([200, 403]);
  });

  test("once the inviter has revoked the invitation", async () => {
    const { roomId, link } = await invitation();
    await ann.setState(roomId, "m.room.third_party_invite", {}, link.token);
    expect(await joinWith(bob, roomId, await proofFor(bob, link))).toMatchObject(refusedAs("revoked"));
  });

  test("when the identity server has revoked the key, or cannot say, and neither spends the token", async () => {
    const roomId = await ann.createRoom({ preset: "private_chat" });
    const key = signingKeyFromSeed("ed25519:0", randomBytes(32));
    const key_validity_url = `https://${peer.name}${IDENTITY}/pubkey/isvalid`;
    const content = { display_name: "b...", public_key: key.publicKey, key_validity_url };
    await ann.setState(roomId, "m.room.third_party_invite", content, "token");
    const proof = signJson({ mxid: bob.userId, sender: ann.userId, token: "token" }, peer.name, key);

    peer.on("pubkey", () => ({ valid: false }));
    expect(await joinWith(bob, roomId, proof)).toMatchObject(refusedAs("revoked the key"));
    peer.on("pubkey", () => ({ valid: "yes" }));
    expect(await joinWith(bob, roomId, proof)).toBeError(502, "M_UNKNOWN");
    peer.on("pubkey", ({ query }) => ({ valid: query.get("public_key") === key.publicKey }));
    expect((await joinWith(bob, roomId, proof)).status).toBe(200);
  });

  test("with the email's key, which is revoked once the invitation is delivered", async () => {
    const { roomId, link, url } = await invitation();
    await submitForm(home, url, { user_id: bob.userId });
    expect(await joinWith(eve, roomId, await proofFor(eve, link))).toMatchObject(
      refusedAs("revoked the key"),
    );
    expect((await joinWith(bob, roomId, await proofFor(bob, link))).status).toBe(200);
  });
});

test("onbind does not tell a stranger who is in a room", async () => {
  const [roomId, bob] = [await ann.createRoom(), await home.register()];
  const probe = async ({ userId: mxid }) => {
    const invites = [
      { room_id: roomId, sender: ann.userId, signed: { mxid, token: "guess", signatures: {} } },
    ];
    return (await home.request("POST", `${V1}/3pid/onbind`, { body: { mxid, invites } })).body;
  };
  expect(await probe(ann)).toEqual({ ...(await probe(bob)), errcode: "M_FORBIDDEN" });
});

test("an invitation outlives its sender's leaving, but not their being thrown out", async () => {
  const [eve, bob] = [await home.register(), await home.register()];
  const roomId = await ann.createRoom({ preset: "private_chat", invite: [eve.userId] });
  await eve.join(roomId);
  const account = await identityAccount(home, eve, mail);
  const addresses = [newAddress(), newAddress()];
  for (const address of addresses) await account.invite(roomId, address);
  await eve.leave(roomId);
  expect((await joinWith(bob, roomId, await proofFor(bob, linkTo(mail, addresses[0])))).status).toBe(200);
  await ann.post(path`/rooms/${roomId}/ban`, { user_id: eve.userId });
  const twin = await home.register();
  expect(await joinWith(twin, roomId, await proofFor(twin, linkTo(mail, addresses[1])))).toMatchObject(
    refusedAs("removed"),
  );
});

test("someone who was kicked cannot come back by their own invitation, by knocking or by writing the invite", async () => {
  const eve = await home.register();
  const initial_state = [{ type: "m.room.join_rules", content: { join_rule: "knock" } }];
  const roomId = await ann.createRoom({ preset: "private_chat", initial_state, invite: [eve.userId] });
  await eve.join(roomId);
  const address = newAddress();
  await (await identityAccount(home, eve, mail)).invite(roomId, address);
  const signed = await proofFor(eve, linkTo(mail, address));
  await ann.post(path`/rooms/${roomId}/kick`, { user_id: eve.userId });

  const body = { membership: "invite", third_party_invite: { display_name: "e...", signed } };
  const written = await eve.request("PUT", path`/rooms/${roomId}/state/m.room.member/${eve.userId}`, {
    body,
  });
  expect(written).toMatchObject(refusedAs("third_party_signed"));
  await eve.post(path`/knock/${roomId}`, {});
  expect(await joinWith(eve, roomId, signed)).toMatchObject(refusedAs("removed"));
  await eve.leave(roomId);
  expect(await joinWith(eve, roomId, signed)).toMatchObject(refusedAs("removed"));
});

test.each([
  ["the service's tenant", home],
  ["another server", away],
])(
  "the email carries the avatar of a room on %s, and does without one that is no picture",
  async (_where, server) => {
    const user = await server.register();
    const account = await identityAccount(home, user, mail);
    const emailWith = async (bytes) => {
      const content = { url: `mxc://${await upload(user, bytes, "image/png")}` };
      const address = newAddress();
      await account.invite(
        await user.createRoom({ initial_state: [{ type: "m.room.avatar", content }] }),
        address,
      );
      return mail.to(address)[0];
    };
    const { attachments, html } = await emailWith(await picture(400, 300).png().toBuffer());
    expect(await shapeOf({ status: 200, bytes: attachments[0].content })).toMatch(/ 96x96$/);
    expect(html).toContain("<img");
    expect((await emailWith("<svg/>")).attachments).toEqual([]);
  },
);

test("a server may exchange an invitation only for its own user, in the room that it names", async () => {
  const { roomId, link } = await invitation();
  const exchange = async (userId, changes = {}) => {
    const content = {
      membership: "invite",
      third_party_invite: { signed: await proofFor({ userId }, link) },
    };
    const event = { type: "m.room.member", room_id: roomId, sender: ann.userId, state_key: userId, content };
    return peer.request(home, "PUT", V1 + path`/exchange_third_party_invite/${roomId}`, {
      ...event,
      ...changes,
    });
  };
  expect(await exchange(`@bob:${away.name}`)).toMatchObject(refusedAs("your server"));
  expect(await exchange(peer.user, { state_key: peer.userId("eve") })).toMatchObject(
    refusedAs("another user"),
  );
  expect(await exchange(peer.user, { sender: `@other:${home.name}` })).toMatchObject(
    refusedAs("no such invitation"),
  );
  expect(await exchange(peer.user, { room_id: "!other:example.org" })).toBeError(400, "M_INVALID_PARAM");
  expect((await exchange(peer.user)).status).toBe(200);
  expect((await exchange(peer.user)).status).toBe(200);
  expect(peer.requestsTo("invite")).toHaveLength(1);
});

test("a delivery is tried again until the homeserver takes it, by POST if it has no PUT", async () => {
  const { roomId, address, link } = await invitation();
  const faults = [refusal(503), refusal(405, "M_UNRECOGNIZED")];
  peer.on("openid", () => ({ sub: peer.user }));
  peer.on("3pid", () => (faults.length > 0 ? Promise.reject(faults.shift()) : {}));
  const remote = {
    userId: peer.user,
    post: async () => ({ access_token: "t", matrix_server_name: peer.name }),
  };
  const account = await identityAccount(home, remote, mail);
  await account.post("/3pid/bind", { ...(await account.validate(address)), mxid: peer.user });

  const { public_keys } = await ann.get(path`/rooms/${roomId}/state/m.room.third_party_invite/${link.token}`);
  const query = { public_key: public_keys[1].public_key };
  await eventually(async () => !(await account.get("/pubkey/ephemeral/isvalid", query)).body.valid);
  expect(peer.requestsTo("3pid")).toHaveLength(3);
  expect(peer.requestsTo("3pid")[2].body).toMatchObject({
    medium: "email",
    address,
    mxid: peer.user,
    signatures: { [home.name]: { "ed25519:0": expect.any(String) } },
    invites: [{ room_id: roomId, sender: ann.userId, signed: { mxid: peer.user, token: link.token } }],
  });
});

test("an address that is bound before the room holds its invitation still gets the invite", async () => {
  const [roomId, address, bob] = [await ann.createRoom(), newAddress(), await home.register()];
  const stored = { medium: "email", address, room_id: roomId, sender: ann.userId };
  const { token, display_name, public_keys } = (await annAtHome.post("/store-invite", stored)).body;
  await (await identityAccount(home, bob, mail)).bind(address);
  const untried = "SELECT FROM jobs WHERE key = $1 AND run_at = 0";
  await eventually(async () => (await queryDatabase(home, untried, [token])).length === 0);

  await ann.setState(roomId, "m.room.third_party_invite", { display_name, ...public_keys[0] }, token);
  await membershipBecomes(ann, roomId, bob, "invite");
  expect((await memberEvent(roomId, bob)).body.third_party_invite.signed.token).toBe(token);
});

test("a refused delivery is given up once the room has had time to take the invitation", async () => {
  const { roomId, address, link } = await invitation();
  await ann.setState(roomId, "m.room.third_party_invite", {}, link.token);
  await (await identityAccount(home, await home.register(), mail)).bind(address);
  const jobs = () => queryDatabase(home, "SELECT run_at FROM jobs WHERE key = $1", [link.token]);
  await eventually(async () => expect(Number((await jobs())[0].run_at)).toBeGreaterThan(0));
  const age = "UPDATE identity_invitations SET expires_at = expires_at - 120000 WHERE token = $1";
  await queryDatabase(home, age, [link.token]);
  await eventually(async () => (await jobs()).length === 0);
});

test("someone who may not invite causes no email", async () => {
  const bob = await home.register();
  const account = await identityAccount(home, bob, mail);
  const [roomId, address] = [await ann.createRoom({ preset: "public_chat" }), newAddress()];
  expect(await account.invite(roomId, address)).toBeError(403, "M_FORBIDDEN");
  await bob.join(roomId);
  expect(await account.invite(roomId, address)).toBeError(403, "M_FORBIDDEN");
  expect(mail.to(address)).toEqual([]);
});

test.each([
  ["this server", home, true],
  ["another server", away, true],
  ["this server", home, undefined],
])("a newcomer on %s is told whether the new room was direct", async (_where, server, is_direct) => {
  const [address, bob] = [newAddress(), await server.register()];
  const invite_3pid = [{ medium: "email", address, ...annAtHome.credentials }];
  const roomId = await ann.createRoom({ is_direct, invite_3pid });
  await submitForm(home, mail.lastLinkTo(address), { user_id: bob.userId });
  const { body } = await memberEvent(roomId, bob);
  expect([body.membership, body.is_direct]).toEqual(["invite", is_direct]);
});

test("a new room invites by address, and names itself if an email could not be sent", async () => {
  const address = newAddress();
  // The tenant's own service is found by its public address too, which here has no TLS.
  const id_server = new URL(home.url).host;
  const body = {
    invite_3pid: [{ ...annAtHome.credentials, id_server, medium: "email", address: address.toUpperCase() }],
  };
  const roomId = await ann.createRoom({ ...body, creation_content: { type: "m.space" } });
  expect(mail.to(address)[0].subject).toContain("invited you to a space");
  const pending = path`/rooms/${roomId}/state/m.room.third_party_invite/${linkTo(mail, address).token}`;
  expect(await ann.get(pending)).toMatchObject({ display_name: "s...@e..." });

  mail.refusing = true;
  const reply = await ann.request("POST", "/createRoom", { body }).finally(() => (mail.refusing = false));
  expect(reply).toBeError(400, "M_EMAIL_SEND_ERROR");
  expect((await ann.get("/joined_rooms")).joined_rooms).toContain(reply.body.room_id);
});

describe("another identity server", () => {
  const credentials = () => ({ id_server: peer.name, id_access_token: "token" });
  const invitee = () => ({ ...credentials(), medium: "email", address: "bob@example.org" });
  const fail = (status, errcode) => () => Promise.reject(refusal(status, errcode));
  const public_keys = [{ public_key: "A".repeat(43), key_validity_url: "https://localhost/valid" }];
  const stored = { token: "token", display_name: "b...", public_keys };
  beforeEach(() => {
    peer.on("hash_details", () => ({ lookup_pepper: "pepper", algorithms: ["none"] }));
    peer.on("lookup", () => ({ mappings: {} }));
    peer.on("store-invite", () => stored);
  });

  test.each([
    ["hash_details", () => ({ lookup_pepper: "pepper", algorithms: ["md5"] }), 502, "M_UNKNOWN"],
    ["hash_details", fail(404, "M_UNRECOGNIZED"), 502, "M_UNKNOWN"],
    ["hash_details", fail(401, "M_UNKNOWN_TOKEN"), 502, "M_UNKNOWN"],
    ["hash_details", fail(401, "M_UNAUTHORIZED"), 403, "M_UNAUTHORIZED"],
    ["hash_details", fail(403, "M_TERMS_NOT_SIGNED"), 403, "M_TERMS_NOT_SIGNED"],
    ["lookup", () => ({ mappings: { "bob@example.org email": "bob" } }), 502, "M_UNKNOWN"],
    ["lookup", () => "nonsense", 502, "M_UNKNOWN"],
    ["store-invite", fail(500), 502, "M_UNKNOWN"],
    ["store-invite", () => ({ ...stored, public_keys: [] }), 502, "M_UNKNOWN"],
    ["store-invite", () => ({ ...stored, token: "@a:b" }), 502, "M_UNKNOWN"],
  ])(
    "that fails at %s is named in the error, and leaves nothing in the room (%#)",
    async (name, answer, status, errcode) => {
      const roomId = await ann.createRoom();
      peer.on(name, answer);
      const reply = await ann.request("POST", path`/rooms/${roomId}/invite`, { body: invitee() });
      expect(reply).toBeError(status, errcode);
      expect(reply.body.error).toContain(`identity server ${peer.name}`);
      expect(JSON.stringify(await ann.get(path`/rooms/${roomId}/state`))).not.toContain("third_party_invite");
    },
  );

  test("that is down leaves no new room behind", async () => {
    const bob = await away.register();
    const body = { invite_3pid: [{ ...invitee(), id_server: home.name }] };
    home.setReachable(false);
    const reply = await bob.request("POST", "/createRoom", { body }).finally(() => home.setReachable(true));
    expect(reply).toBeError(502, "M_UNKNOWN");
    expect(reply.body.error).toContain("could not be reached");
    expect(await bob.get("/joined_rooms")).toEqual({ joined_rooms: [] });
  });

  test("may rotate its pepper during a look-up", async () => {
    const [roomId, bob] = [await ann.createRoom(), await home.register()];
    const answers = [
      fail(400, "M_INVALID_PEPPER"),
      ({ body }) => ({ mappings: { [body.addresses[0]]: bob.userId } }),
    ];
    peer.on("lookup", (request) => answers.shift()(request));
    await ann.post(path`/rooms/${roomId}/invite`, invitee());
    expect((await memberEvent(roomId, bob)).body.membership).toBe("invite");
  });

  test.each(["https://localhost", "localhost/a?b", "localhost/../a", "a@localhost", "localhost:99999", ""])(
    "cannot be named %j",
    async (id_server) => {
      const body = { ...credentials(), id_server, sid: "s", client_secret: "c" };
      expect(await ann.request("POST", "/account/3pid/bind", { body })).toBeError(400, "M_INVALID_PARAM");
    },
  );

  test("that cannot unbind is told from one that fails, which is asked again after a deactivation", async () => {
    const bob = await home.register();
    const threepid = { medium: "email", address: "bob@example.org" };
    const bind = () => {
      peer.on("3pid", () => threepid);
      return bob.post("/account/3pid/bind", { ...credentials(), sid: "s", client_secret: "c" });
    };
    await bind();
    peer.on("3pid", fail(404, "M_UNRECOGNIZED"));
    expect(await bob.post("/account/3pid/unbind", threepid)).toEqual({
      id_server_unbind_result: "no-support",
    });
    await bind();
    peer.on("3pid", fail(403, "M_FORBIDDEN"));
    expect(await bob.request("POST", "/account/3pid/unbind", { body: threepid })).toBeError(
      403,
      "M_FORBIDDEN",
    );

    const answers = [fail(500), () => ({})];
    peer.on("3pid", () => answers.shift()());
    expect(await bob.post("/account/deactivate", { auth: passwordAuth(bob) })).toEqual({
      id_server_unbind_result: "no-support",
    });
    await eventually(() => answers.length === 0);
    expect(peer.requestsTo("3pid").at(-1).body).toEqual({ mxid: bob.userId, threepid });
  });
});

describe.each([
  ["the service's tenant", home],
  ["another tenant", away],
])("an address that a user of %s has bound is unbound", (_where, server) => {
  test.each([
    ["by /account/3pid/unbind", "/account/3pid/unbind"],
    ["when it is deleted", "/account/3pid/delete"],
    ["when the account is deactivated", "/account/deactivate"],
  ])("%s", async (_how, target) => {
    const [bob, address] = [await server.register(), newAddress()];
    await (await identityAccount(home, bob, mail)).bind(address);
    expect(await annAtHome.ownerOf(address)).toBe(bob.userId);
    const body = { medium: "email", address: address.toUpperCase(), auth: passwordAuth(bob) };
    expect(await bob.post(target, body)).toEqual({ id_server_unbind_result: "success" });
    expect(await annAtHome.ownerOf(address)).toBeUndefined();
  });
});

test("the deprecated POST /account/3pid binds a confirmed address, and does not add it to the account", async () => {
  const address = newAddress();
  const three_pid_creds = { ...(await annAtHome.begin(address)), ...annAtHome.credentials };
  expect(await ann.request("POST", "/account/3pid", { body: { three_pid_creds } })).toBeError(
    403,
    "M_THREEPID_AUTH_FAILED",
  );
  await submitForm(home, mail.lastLinkTo(address));
  await ann.post("/account/3pid", { three_pid_creds });
  expect(await annAtHome.ownerOf(address)).toBe(ann.userId);
  expect(await ann.get("/account/3pid")).toEqual({ threepids: [] });
});
