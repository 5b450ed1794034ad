import { randomBytes } from "node:crypto";
import { canonicalJson, signingKeyFromSeed, signJson, verifyJson } from "@insula/protocol";
import { insula } from "../../support/command.ts";
import { queryDatabase } from "../../support/database.ts";
import { roomAcross } from "../../support/edus.ts";
import { path, useServer } from "../../support/index.ts";
import { Peer, refusal, usePeer, V1 } from "../../support/peer.ts";
import { arrival, stateIdsOf } from "../../support/rooms.ts";

const [one, two, three] = [useServer(), useServer(), useServer()];
const notary = usePeer();

const KEYS = "/_matrix/key/v2";
const down = () => Promise.reject(refusal(503));
const knock = (peer, server) => peer.request(server, "GET", `${V1}/publicRooms`);
const isSignedBy = (document, name, keys) =>
  Object.entries(keys.verify_keys).some(([keyId, { key }]) => verifyJson(document, name, keyId, key));

/** Each test has a server whose keys nobody has seen. */
let peer;
beforeEach(async () => void (peer = await new Peer().start()));
afterEach(() => peer.stop());

test("our keys are published as canonical JSON", async () => {
  const { body, bytes } = await one.request("GET", `${KEYS}/server`);
  expect(bytes.toString()).toBe(canonicalJson(body));
});

describe("rotation", () => {
  const rotate = (name) => insula(["tenant", "rotate-key", name], { env: one.deployment.env });

  test("the room carries on, and a server that comes later accepts what the old key signed", async () => {
    const { host: alice, guest: bob, roomId } = await roomAcross(one, two);
    const [[oldId, { key }]] = Object.entries((await one.ok("GET", `${KEYS}/server`)).verify_keys);
    const { stdout } = await rotate(one.name);

    const keys = await one.ok("GET", `${KEYS}/server`);
    expect(stdout).toBe(`${one.name} now signs with ${Object.keys(keys.verify_keys).join()}\n`);
    expect(keys.verify_keys).not.toHaveProperty([oldId]);
    expect(keys.old_verify_keys).toEqual({ [oldId]: { key, expired_ts: expect.any(Number) } });
    await arrival(bob, roomId, await alice.say(roomId, "with the new key"));
    const carol = await three.register();
    await carol.join(roomId, [one.name]);
    expect(await stateIdsOf(carol, roomId)).toEqual(await stateIdsOf(alice, roomId));
  });

  test("a name that is not hosted is refused", async () => {
    expect((await rotate("unhosted.test")).stderr).toContain("There is no tenant unhosted.test");
  });
});

describe("as a notary", () => {
  const ask = async (criteria = {}) =>
    (await two.ok("POST", `${KEYS}/query`, { body: { server_keys: { [peer.name]: criteria } } })).server_keys;

  test("both forms give the server's document with both signatures, from one fetch", async () => {
    const [document] = await ask();
    expect(isSignedBy(document, peer.name, document)).toBe(true);
    expect(isSignedBy(document, two.name, await two.ok("GET", `${KEYS}/server`))).toBe(true);
    expect(await two.ok("GET", KEYS + path`/query/${peer.name}`)).toEqual({ server_keys: [document] });
    expect(peer.requestsTo("server")).toHaveLength(1);
  });

  test("a key that must last longer is fetched again, and the old answer serves if the server is down", async () => {
    const [document] = await ask();
    peer.on("server", down);
    expect(await ask({ [peer.key.keyId]: { minimum_valid_until_ts: document.valid_until_ts + 1 } })).toEqual([
      document,
    ]);
    expect(peer.requestsTo("server")).toHaveLength(2);
  });

  test.each([
    ["half of its lifetime", 1, 2],
    ["half a week, however long it claims to last", 10_000, 85],
  ])("a document is fetched again after %s", async (_, hoursLeft, hoursAgo) => {
    const valid_until_ts = Date.now() + hoursLeft * 3_600_000;
    peer.on("server", (_request, usual) => signJson({ ...usual(), valid_until_ts }, peer.name, peer.key));
    await ask();
    const age = "UPDATE server_key_documents SET expires_at = expires_at - $2 WHERE server_name = $1";
    await queryDatabase(two, age, [peer.name, hoursAgo * 3_600_000]);

    expect([await ask(), await ask()].flat()).toHaveLength(2);
    expect(peer.requestsTo("server")).toHaveLength(2);
  });

  test("a key that its server has forgotten is still vouched for", async () => {
    const old = peer.key;
    await ask();
    peer.key = signingKeyFromSeed("ed25519:next", randomBytes(32));
    const documents = await ask({ [old.keyId]: {}, [peer.key.keyId]: {} });
    expect(documents.flatMap(({ verify_keys }) => Object.keys(verify_keys))).toEqual([
      peer.key.keyId,
      old.keyId,
    ]);
  });

  test("a document that is badly signed, or is another server's, is not vouched for", async () => {
    peer.on("server", (_, usual) => ({ ...usual(), valid_until_ts: 1 }));
    expect(await ask()).toEqual([]);
    peer.on("server", () => one.ok("GET", `${KEYS}/server`));
    expect(await ask()).toEqual([]);
  });
});

describe("asking notaries", () => {
  afterEach(() => three.configure({ federation: {} }));

  test("a server that does not give its keys is known through a notary, once one is trusted", async () => {
    await two.ok("GET", KEYS + path`/query/${peer.name}`);
    peer.on("server", down);
    expect(await knock(peer, three)).toBeError(401, "M_UNAUTHORIZED");
    await three.configure({ federation: { trusted_notaries: [notary.name, two.name] } });
    expect((await knock(peer, three)).status).toBe(200);
  });

  test("a document counts only with the signatures of both the server and the notary", async () => {
    await three.configure({ federation: { trusted_notaries: [notary.name] } });
    peer.on("server", down);
    const verify_keys = { [peer.key.keyId]: { key: peer.key.publicKey } };
    const bare = { server_name: peer.name, valid_until_ts: Date.now() + 60_000, verify_keys };
    const signed = (document, { name, key }) => signJson(document, name, key);

    notary.on("query", () => ({ server_keys: [signed(bare, peer), signed(bare, notary)] }));
    expect(await knock(peer, three)).toBeError(401, "M_UNAUTHORIZED");
    notary.on("query", () => ({ server_keys: [signed(signed(bare, peer), notary)] }));
    expect((await knock(peer, three)).status).toBe(200);
  });
});
