// What must hold of tokens, keys, settings and files.
import { randomBytes } from "node:crypto";
import { oneTimeKeys, publishDevice } from "../../support/device-keys.ts";
import { path } from "../../support/index.ts";
import { DOWNLOAD, UPLOAD } from "../../support/media.ts";
import { difference } from "./sequences.ts";

/** Signs in, has every replica learn the token, signs out, and asks them all again. */
export async function revocation({ home }, caller) {
  const { userId: user, password } = await home.register();
  const revoked = [];
  const stillWorks = async (session) =>
    (await caller.askEveryReplica(session)).flatMap(([name, reply]) =>
      reply?.status === 200 ? [`A revoked token worked on ${name}`] : [],
    );

  async function step() {
    const body = { type: "m.login.password", identifier: { type: "m.id.user", user }, password };
    const login = await caller.insist({ server: home }, "POST", "/login", { body });
    const session = { server: home, token: login.body.access_token };
    for (const [name, reply] of await caller.askEveryReplica(session))
      if (reply && ![200, 503].includes(reply.status))
        caller.complain(`A good token got ${reply.status} from ${name}`);
    // A repeat of a logout that went through finds the token gone, and is no acknowledgement.
    const { status } = await caller.insist(session, "POST", "/logout", { body: {}, accepted: [200, 401] });
    revoked.push(session);
    if (status === 200) for (const complaint of await stillWorks(session)) caller.complain(complaint);
  }

  async function audit() {
    const complaints = [];
    for (const session of revoked) complaints.push(await stillWorks(session));
    return complaints.flat();
  }

  return { actors: [{ name: "logouts", step, pauseMs: 600 }], audit };
}

/** A device uploads keys while two users claim them, one of them over federation. */
export async function keyClaims({ home, neighbour }, caller) {
  const [owner, near, far] = [await home.register(), await home.register(), await neighbour.register()];
  await publishDevice(owner);
  const handedOut = [];
  let uploads = 0;

  async function upload() {
    const body = { one_time_keys: oneTimeKeys(`${uploads}a`, `${uploads++}b`) };
    await caller.insist(owner, "POST", "/keys/upload", { body });
  }
  const claiming = (user) => async () => {
    const body = {
      one_time_keys: { [owner.userId]: { [owner.deviceId]: "signed_curve25519" } },
      timeout: 2000,
    };
    const reply = await caller.insist(user, "POST", "/keys/claim", { body });
    for (const name of Object.keys(reply.body.one_time_keys[owner.userId]?.[owner.deviceId] ?? {}))
      handedOut.push(name);
  };

  return {
    actors: [
      { name: "key uploads", step: upload, pauseMs: 700 },
      { name: "key claims", step: claiming(near) },
      { name: "key claims by the neighbour", step: claiming(far), pauseMs: 500 },
    ],
    audit: () => [
      difference("One-time keys", [...new Set(handedOut)], handedOut),
      handedOut.length === 0 ? "No one-time key was handed out" : undefined,
    ],
  };
}

/** Writes account data and room state, and reads each back at once from every replica. */
export async function settings({ home }, caller) {
  const user = await home.register();
  const roomId = await user.createRoom();
  const written = [];

  async function step() {
    const nth = written.length;
    const target =
      nth % 2
        ? path`/rooms/${roomId}/state/org.example/${nth}`
        : path`/user/${user.userId}/account_data/org.example.${nth}`;
    await caller.insist(user, "PUT", target, { body: { nth } });
    written.push(target);
    for (const [name, reply] of await caller.askEveryReplica(user, {
      "client-api": `/_matrix/client/v3${target}`,
    }))
      if (reply && reply.status !== 503 && reply.body.nth !== nth)
        caller.complain(`${name} did not show an acknowledged write`);
  }

  async function audit() {
    const lost = [];
    for (const [nth, target] of written.entries()) {
      const { body } = await caller.insist(user, "GET", target, { accepted: [200, 404] });
      if (body.nth !== nth) lost.push(`${target} was lost`);
    }
    return lost;
  }

  return { actors: [{ name: "settings", step, pauseMs: 500 }], audit };
}

export async function files({ home }, caller) {
  const user = await home.register();
  const uploaded = new Map();

  async function step() {
    const body = randomBytes(12_000);
    uploaded.set((await caller.insist(user, "POST", UPLOAD, { body })).body.content_uri, body);
  }

  async function audit() {
    const lost = [];
    for (const [uri, content] of uploaded) {
      const { bytes } = await caller.insist(user, "GET", uri.replace("mxc:/", DOWNLOAD), {
        accepted: [200, 404],
      });
      if (!bytes.equals(content)) lost.push(`${uri} was lost or changed`);
    }
    return lost;
  }

  return { actors: [{ name: "uploads", step, pauseMs: 500 }], audit };
}
