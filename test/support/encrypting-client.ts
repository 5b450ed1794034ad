import { CryptoEvent, VerificationPhase, VerifierEvent } from "matrix-js-sdk/lib/crypto-api/index.js";
import { eventually } from "./eventually.ts";
import { clientFor, startSyncing } from "./matrix-js-sdk.ts";

// The Rust crypto traces everything to the console, and the SDK gives no way to turn that down.
for (const level of ["debug", "info", "warn"]) {
  const write = console[level];
  console[level] = (first, ...rest) => {
    if (!/^[A-Z]+ (matrix_sdk|eyeball)/.test(first)) write(first, ...rest);
  };
}

/** matrix-js-sdk with its Rust crypto, syncing. Stop it with `stopClient()`. */
export async function encryptingClient(user, options = {}, syncOptionsFor = () => ({})) {
  const secretStorageKeys = new Map();
  const client = clientFor(user, {
    ...options,
    cryptoCallbacks: {
      cacheSecretStorageKey: (id, _info, key) => secretStorageKeys.set(id, key),
      getSecretStorageKey: async ({ keys }) => [...secretStorageKeys].find(([id]) => id in keys) ?? null,
    },
  });
  await client.initRustCrypto({ useIndexedDB: false });
  await startSyncing(client, syncOptionsFor(client));
  // Nobody can encrypt for a device until its one-time keys are there.
  await eventually(
    async () => (await user.post("/keys/upload", {})).one_time_key_counts.signed_curve25519 > 0,
  );
  return client;
}

export async function setUpCrossSigningAndBackup(client) {
  const crypto = client.getCrypto();
  await crypto.bootstrapCrossSigning({ authUploadDeviceSigningKeys: (upload) => upload(null) });
  await crypto.bootstrapSecretStorage({
    setupNewKeyBackup: true,
    createSecretStorageKey: () => crypto.createRecoveryKeyFromPassphrase(),
  });
  await crypto.checkKeyBackupAndEnable();
}

/** Verifies a new device from an old one by comparing emoji. Gives what each of them showed. */
export async function verifyByEmoji(newClient, oldClient) {
  const received = new Promise((resolve) => oldClient.once(CryptoEvent.VerificationRequestReceived, resolve));
  const asking = await newClient.getCrypto().requestOwnUserVerification();
  const asked = await received;
  await asked.accept();
  await eventually(() => asking.phase === VerificationPhase.Ready);
  const compare = async (verifier) => {
    const shown = new Promise((resolve) => verifier.once(VerifierEvent.ShowSas, resolve));
    const verified = verifier.verify();
    const { sas, confirm } = await shown;
    await confirm();
    await verified;
    return sas.emoji;
  };
  const first = compare(await asking.startVerification("m.sas.v1"));
  await eventually(() => asked.verifier !== undefined);
  return Promise.all([first, compare(asked.verifier)]);
}

/** The text of each message in the client's timeline that came encrypted, or what it shows in its place. */
export function decryptedTexts(client, roomId) {
  const events = client.getRoom(roomId)?.getLiveTimeline().getEvents() ?? [];
  return events.filter((event) => event.isEncrypted()).map((event) => event.getContent().body);
}

export const ENCRYPTED_ROOM = {
  initial_state: [
    { type: "m.room.encryption", state_key: "", content: { algorithm: "m.megolm.v1.aes-sha2" } },
  ],
};
