import { setTimeout as sleep } from "node:timers/promises";
import { send } from "../../support/http.ts";
import { files, keyClaims, revocation, settings } from "./accounts.ts";
import { Caller } from "./caller.ts";
import { conversation } from "./conversation.ts";
import { Crowd } from "./crowd.ts";
import { Dice } from "./dice.ts";
import { faultKinds } from "./faults.ts";

const STORIES = [conversation, revocation, keyClaims, settings, files];
/** Longer than a lease, a lock's time-out and a few back-offs together. */
const RECOVERY_MS = 150_000;

/**
 * Strikes the scene with faults while clients use it, lets it recover, and gives what went wrong. The kinds come in
 * shuffled decks, so each is used as often as the others. Without `count` there is one deck, of `only` or of all kinds.
 */
export async function runStorm(scene, { seed, count, only, atOnce = 4, settleMs = RECOVERY_MS }) {
  const caller = new Caller(scene);
  const stories = [];
  for (const story of STORIES) stories.push(await story(scene, caller));
  const crowd = new Crowd(stories.flatMap(({ actors }) => actors));
  const rounds = (name, more, patienceMs) => crowd.rounds((actor) => actor.name === name, more, patienceMs);
  const kinds = faultKinds({ scene, caller, rounds, user: await scene.home.register() });
  const plan = planFaults(new Dice(seed), kinds, only ?? Object.keys(kinds), count);

  const unmet = [];
  try {
    await crowd.rounds(() => true, 1, RECOVERY_MS);
    await strikeAll(plan, atOnce);
    await crowd.rounds(() => true, 2, RECOVERY_MS);
    await crowd.stop((actor) => !actor.isReader);
    const deadline = Date.now() + settleMs;
    for (const audit of [() => unreadyReplicas(scene), ...stories.map((story) => story.audit)])
      unmet.push(await lastComplaints(audit, deadline));
  } finally {
    caller.hasGivenUp = true;
    await crowd.stop(() => true);
  }
  return {
    complaints: [...new Set([...caller.complaints, ...crowd.failures, ...unmet.flat()])],
    faults: Object.fromEntries(
      Object.keys(kinds).map((kind) => [kind, plan.filter((fault) => fault.kind === kind).length]),
    ),
    statuses: caller.statuses,
    rounds: Object.fromEntries(crowd.actors.map(({ name, done }) => [name, done])),
  };
}

function planFaults(dice, kinds, names, count = names.length) {
  const decks = Array.from({ length: Math.ceil(count / names.length) }, () => dice.shuffled(names));
  return decks
    .flat()
    .slice(0, count)
    .map((kind) => ({ kind, afterMs: dice.between(200, 1500), ...kinds[kind](dice) }));
}

async function strikeAll(plan, atOnce) {
  const active = new Map();
  const failures = [];
  for (const fault of plan) {
    await sleep(fault.afterMs);
    const clashes = () =>
      [...active.keys()].some(({ targets }) => targets.some((name) => fault.targets.includes(name)));
    while (active.size === atOnce || clashes()) await Promise.race(active.values());
    if (failures.length > 0) break;
    const fail = (cause) => failures.push(new Error(`"${fault.kind}" did not end well: ${cause}`, { cause }));
    active.set(
      fault,
      fault
        .strike()
        .catch(fail)
        .finally(() => active.delete(fault)),
    );
  }
  await Promise.all(active.values());
  if (failures.length > 0) throw failures[0];
}

/** Queues take a while to drain, so an audit is repeated until it finds nothing wrong. */
async function lastComplaints(audit, deadline) {
  for (;;) {
    const complaints = (await audit()).filter(Boolean);
    if (complaints.length === 0 || Date.now() > deadline) return complaints;
    await sleep(1000);
  }
}

async function unreadyReplicas({ deployment: { replicas } }) {
  const replies = await Promise.all(replicas.map(({ opsUrl }) => send(opsUrl, "GET", "/readyz")));
  return replicas.flatMap(({ name }, index) =>
    replies[index].status === 200 ? [] : [`${name} is not ready`],
  );
}
