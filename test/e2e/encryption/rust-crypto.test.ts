import {
  decryptedTexts,
  ENCRYPTED_ROOM,
  encryptingClient,
  setUpCrossSigningAndBackup,
  verifyByEmoji,
} from "../../support/encrypting-client.ts";
import { eventually, path, useServer } from "../../support/index.ts";

const server = useServer();
const clients = [];
afterAll(() => clients.forEach((client) => client.stopClient()));

async function start(user) {
  clients.push(await encryptingClient(user));
  return clients.at(-1);
}

const shows = (client, roomId, texts) =>
  eventually(() => expect(decryptedTexts(client, roomId)).toEqual(texts), 60_000);

describe("matrix-js-sdk with its Rust crypto", () => {
  let aliceUser, bobUser, alice, bob, roomId;
  const history = [];
  const say = (client, text) => {
    history.push(text);
    return client.sendTextMessage(roomId, text);
  };

  test("two users set up cross-signing and backup, and exchange encrypted messages", async () => {
    [aliceUser, bobUser] = [await server.register("alice"), await server.register("bob")];
    [alice, bob] = [await start(aliceUser), await start(bobUser)];
    for (const client of [alice, bob]) {
      await setUpCrossSigningAndBackup(client);
      expect(await client.getCrypto().isCrossSigningReady()).toBe(true);
      expect(await client.getCrypto().isSecretStorageReady()).toBe(true);
    }
    roomId = await aliceUser.createRoom({ ...ENCRYPTED_ROOM, invite: [bobUser.userId] });
    await bob.joinRoom(roomId);
    for (const client of [alice, bob])
      await eventually(() => client.getRoom(roomId)?.getJoinedMemberCount() === 2);

    await say(alice, "a secret for Bob");
    await shows(bob, roomId, history);
    await say(bob, "a secret for Alice");
    await shows(alice, roomId, history);
    const status = await bob.getCrypto().getDeviceVerificationStatus(aliceUser.userId, aliceUser.deviceId);
    expect(status.signedByOwner).toBe(true);
    expect(JSON.stringify(await bobUser.get(path`/rooms/${roomId}/messages`, { dir: "b" }))).not.toContain(
      "a secret",
    );
  }, 120_000);

  test("a new device is verified, is given the secrets, and restores the history from the backup", async () => {
    await eventually(async () => (await aliceUser.get("/room_keys/version")).count === 2, 60_000);
    const laptopUser = await aliceUser.login();
    const laptop = await start(laptopUser);
    expect(decryptedTexts(laptop, roomId)).not.toEqual(history);
    for (const [client, { userId, deviceId }] of [
      [alice, laptopUser],
      [laptop, aliceUser],
    ]) {
      await eventually(
        async () => (await client.getCrypto().getDeviceVerificationStatus(userId, deviceId)) !== null,
      );
    }

    const [shown, alsoShown] = await verifyByEmoji(laptop, alice);
    expect(shown).toHaveLength(7);
    expect(alsoShown).toEqual(shown);
    await eventually(async () => (await laptop.getCrypto().getSessionBackupPrivateKey()) !== null);
    expect((await laptop.getCrypto().restoreKeyBackup()).total).toBe(2);
    await shows(laptop, roomId, history);
    await eventually(async () => {
      const status = await bob
        .getCrypto()
        .getDeviceVerificationStatus(laptopUser.userId, laptopUser.deviceId);
      return status?.signedByOwner === true;
    });
  }, 120_000);

  test("a user who was offline decrypts everything, though every message had a new key", async () => {
    let reconnect;
    const offline = new Promise((resolve) => (reconnect = resolve));
    let isOffline = false;
    let heldBack = 0;
    const fetchFn = async (url, options) => {
      if (isOffline) {
        heldBack++;
        await offline;
      }
      return fetch(url, options);
    };
    const carolUser = await server.register("carol");
    const carol = await encryptingClient(carolUser, { fetchFn });
    clients.push(carol);
    await alice.invite(roomId, carolUser.userId);
    await carol.joinRoom(roomId);
    for (const client of [alice, carol])
      await eventually(() => client.getRoom(roomId)?.getJoinedMemberCount() === 3);

    isOffline = true;
    await aliceUser.setState(roomId, "m.room.topic", { topic: "This ends the last poll" });
    await eventually(() => heldBack > 0);
    const missed = Array.from({ length: 5 }, (_, index) => `missed ${index}`);
    for (const text of missed) {
      await alice.getCrypto().forceDiscardSession(roomId);
      await say(alice, text);
    }
    expect(decryptedTexts(carol, roomId)).not.toContain("missed 0");
    reconnect();
    await eventually(() => expect(decryptedTexts(carol, roomId).slice(-5)).toEqual(missed), 60_000);
  }, 120_000);
});
