import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { SERVICE_NAMES } from "../../../packages/cli/src/services.ts";
import { LEASE_MS } from "../../../packages/tenants/src/jobs/leases.ts";
import { eventually } from "../../support/index.ts";
import { UPLOAD } from "../../support/media.ts";
import { SAID } from "./conversation.ts";

/** For a fault to have its effect, while others hold up the clients. */
const EFFECT_MS = 120_000;
const LEASE_HOLDERS = ["client-api", "federation-sender", "notifier"];

/**
 * Each kind of fault, as a function from the dice to `{ targets, strike }`. All its choices are made there, so the
 * seed fixes them whatever the timing. Two faults with a target in common never overlap.
 */
export function faultKinds({ scene, caller, user, rounds }) {
  const { backends, deployment, postgres, nats, disk, peer } = scene;
  const outage = (dice) => dice.between(500, 2500);

  const ofReplica = (services, strike) => (dice) => {
    const service = dice.pick(services);
    const { name } = dice.pick(deployment.replicas.filter((replica) => replica.services[0] === service));
    const downMs = outage(dice);
    return {
      targets: [name],
      async strike() {
        scene.disturbed.add(name);
        await strike(name, downMs).finally(() => scene.disturbed.delete(name));
      },
    };
  };
  const of = (targets, strike) => (dice) => {
    const [downMs, odds] = [outage(dice), dice.between(2, 5)];
    return { targets, strike: () => strike(downMs, odds) };
  };

  async function kill(name, downMs) {
    await deployment.kill(name);
    await sleep(downMs);
    await deployment.restart(name);
  }

  async function pause(name, extraMs) {
    const { pid } = deployment.replicas.find((replica) => replica.name === name);
    process.kill(pid, "SIGSTOP");
    await sleep(LEASE_MS + extraMs).finally(() => process.kill(pid, "SIGCONT"));
  }

  const restartPostgres = (signal) => async (downMs) => {
    await backends.kill("postgres", signal);
    // No cache can answer for a token that was never seen. These replies must come while Postgres is still down.
    for (const [token, allowed] of [
      [user.token, [200, 503]],
      [user.token.slice(0, -8) + crypto.randomUUID().slice(0, 8), [503]],
    ]) {
      for (const [name, reply] of await caller.askEveryReplica({ server: user.server, token }))
        if (!allowed.includes(reply?.status))
          caller.complain(`With Postgres down, ${name} gave ${reply?.status ?? "no answer"}`);
    }
    await sleep(downMs);
    await backends.restart("postgres");
    scene.aimTaps();
  };

  async function cutCommits(_, odds) {
    let [commits, messages] = [0, 0];
    postgres.cutIf = (request) => {
      const isMessage = request.includes(SAID) && request.includes("alice") && messages < 3 && ++messages;
      return isMessage || ++commits % odds === 0;
    };
    await eventually(() => messages === 3 && commits > 10 * odds, EFFECT_MS).finally(
      () => delete postgres.cutIf,
    );
  }

  const stopping = (name) => async (downMs) => {
    await backends.kill(name);
    await sleep(downMs);
    await backends.restart(name);
  };

  async function withoutNews(meanwhile) {
    const before = nats.dropped;
    nats.dropping = true;
    try {
      await meanwhile();
      await eventually(() => nats.dropped > before, EFFECT_MS);
    } finally {
      nats.dropping = false;
    }
  }

  async function redis(command) {
    const socket = connect(new URL(backends.env.INSULA_REDIS_URL).port, "127.0.0.1");
    socket.write(`${command}\r\n`);
    const [reply] = await once(socket, "data").finally(() => socket.destroy());
    if (!reply.toString().startsWith("+OK")) throw new Error(`Redis answered ${command} with ${reply}`);
  }

  async function rewindRedis(ageMs) {
    await redis("SAVE");
    await sleep(ageMs);
    await backends.restart("redis");
  }

  async function fillDisk(downMs) {
    // An upload that fails gives its space back, so it may take several turns to leave none.
    const refused = async () => {
      disk.fill();
      const reply = await caller.once(user, "POST", UPLOAD, { body: Buffer.alloc(1 << 18) });
      if (reply && reply.status !== 200)
        caller.complain(`With the disk full, an upload gave ${reply.status}`);
      return reply?.status !== 200;
    };
    await eventually(refused, EFFECT_MS);
    await sleep(downMs);
    disk.empty();
  }

  async function slowPeer(delayMs) {
    peer.on("send", (_, usual) => sleep(delayMs).then(usual));
    await sleep(2 * delayMs);
    peer.on("send", (_, usual) => usual());
  }

  async function absentPeer(downMs) {
    peer.setReachable(false);
    await sleep(2 * downMs);
    peer.setReachable(true);
  }

  return {
    ...Object.fromEntries(SERVICE_NAMES.map((service) => [`kill ${service}`, ofReplica([service], kill)])),
    "pause past the leases": ofReplica(LEASE_HOLDERS, pause),
    "restart Postgres": of(["postgres"], restartPostgres("SIGINT")),
    "crash Postgres": of(["postgres"], restartPostgres("SIGQUIT")),
    "cut commits": of(["postgres"], cutCommits),
    "restart NATS": of(["nats"], stopping("nats")),
    "drop NATS messages": of(["nats"], () => withoutNews(() => rounds("logouts", 2, EFFECT_MS))),
    "flush Redis": of(["redis"], () => redis("FLUSHALL")),
    "stop Redis": of(["redis"], stopping("redis")),
    "rewind Redis": of(["redis"], rewindRedis),
    ...(disk.canFill && { "fill the media disk": of(["disk"], fillDisk) }),
    "slow peer": of(["peer"], slowPeer),
    "absent peer": of(["peer"], absentPeer),
  };
}
