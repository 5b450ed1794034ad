// What waiting clients cost the sync replicas. Each workload has a tenant of its own.

import { once } from "node:events";
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { lazily, syncMetric } from "../../e2e/sync/scenes.ts";
import { eventually } from "../../support/eventually.ts";
import { path } from "../../support/http.ts";
import { timelineOf } from "../../support/user.ts";
import { Connection } from "../connection.ts";
import { crowd, crowdIn, inParallel } from "../crowd.ts";
import { median } from "../figures.ts";
import { usageOf } from "../usage.ts";

const SYNC = "/_matrix/client/v3/sync";
const PATIENCE_MS = 120_000;

const syncReplicas = ({ deployment }) =>
  deployment.replicas.filter(({ services }) => services.includes("sync"));
const usage = (replicas) => usageOf({ roots: replicas.map(({ pid }) => pid) });
const queries = (replicas) => syncMetric({ replicas }, 'database_statements_total{scope="tenant"}');

function untilWaiting(replicas, count) {
  return eventually(
    async () => (await syncMetric({ replicas }, "sync_waiting_requests")) >= count,
    PATIENCE_MS,
  );
}

/** A token for now, which troubles no sync replica. */
async function headOf(user, roomId) {
  return (await user.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 1 })).start;
}

/** One device on one connection, as a lazy-loading client. */
class Poller {
  presence = "online";

  constructor({ port }, server, token, since, filter = JSON.stringify(lazily(10))) {
    Object.assign(this, { connection: new Connection(port, server.name), token, since, filter });
  }

  async sync(timeout) {
    const query =
      path`?timeout=${timeout}&filter=${this.filter}&set_presence=${this.presence}` +
      (this.since ? `&since=${this.since}` : "");
    const reply = await this.connection.request("GET", SYNC + query, this.token);
    this.since = reply.next_batch;
    return reply;
  }
}

const MEMBERS = 1000;
const [WARM_UP_MESSAGES, MESSAGES] = [4, 8];

export async function fanOut({ target }) {
  const server = await target.deployment.addServer({ presence: { enabled: false } });
  const owner = await server.register();
  const roomId = await owner.createRoom({ preset: "public_chat", name: "Hall" });
  const tokens = await crowdIn(target, server, roomId, MEMBERS);
  const figures = {};
  for (const [count, members] of [
    [1, MEMBERS / 10],
    [1, MEMBERS],
    [2, MEMBERS],
    [4, MEMBERS],
  ]) {
    const replicas = syncReplicas(target).slice(0, count);
    const since = await headOf(owner, roomId);
    const pollers = tokens
      .slice(0, members)
      .map((token, index) => new Poller(replicas[index % count], server, token, since));
    const rounds = [];
    while (rounds.length < WARM_UP_MESSAGES + MESSAGES)
      rounds.push(await deliver(owner, roomId, pollers, replicas));
    for (const { connection } of pollers) connection.close();
    const measured = rounds.slice(WARM_UP_MESSAGES);
    const mean = (name) => measured.reduce((sum, round) => sum + round[name], 0) / MESSAGES;
    const setting = `${members.toLocaleString("en")} members on ${count}`;
    console.error(`  ${setting}`);
    figures[`Postgres queries a message, ${setting}`] = mean("queries");
    figures[`CPU ms a member, ${setting}`] = mean("cpuMs") / members;
    figures[`median ms until the last has it, ${setting}`] = median(measured.map(({ ms }) => ms));
  }
  return figures;
}
fanOut.target = "four-sync";

/** One message, from before its members begin to wait until they all have it. */
async function deliver(sender, roomId, pollers, replicas) {
  const before = { queries: await queries(replicas), ...usage(replicas) };
  const replies = Promise.all(pollers.map((poller) => poller.sync(50_000)));
  await untilWaiting(replicas, pollers.length);
  const began = performance.now();
  const eventId = await sender.say(roomId, "The ferry leaves at a quarter past nine.");
  const timelines = (await replies).map((reply) => timelineOf(reply, roomId));
  const ms = performance.now() - began;
  if (!timelines.every((events) => events.length === 1 && events[0].event_id === eventId)) {
    throw new Error("A member did not get exactly the message that was sent");
  }
  const cpuMs = usage(replicas).cpuMs - before.cpuMs;
  return { ms, cpuMs, queries: (await queries(replicas)) - before.queries };
}

const IDLE_USERS = 10_000;
const ROOM_SIZE = 10;
const TIMEOUT_MS = 20_000;
const STRANGERS = 300;

/**
 * Each user is online, has a stored filter and is in one small room. Their polls time out and are
 * renewed, while strangers change their presence.
 */
export async function idlePolls({ target }) {
  const { deployment } = target;
  const server = await deployment.addServer();
  const rooms: Promise<{ room_id: string }>[] = [];
  const filters = [];
  const tokens = await crowd(target, server, IDLE_USERS, async (post, index, userId) => {
    const group = Math.floor(index / ROOM_SIZE);
    if (rooms[group] !== undefined) await post(path`/rooms/${(await rooms[group]).room_id}/join`);
    else await (rooms[group] = post("/createRoom", { preset: "public_chat" }));
    filters[index] = (await post(path`/user/${userId}/filter`, lazily(10))).filter_id;
  });
  const strangers = [];
  await inParallel(Array(16).fill(), STRANGERS, async () => {
    strangers.push(await server.register(undefined, { password: undefined }));
  });
  const changeStatuses = (status_msg) =>
    inParallel(Array(4).fill(), STRANGERS, (_, index) =>
      strangers[index].put(path`/presence/${strangers[index].userId}/status`, {
        presence: "online",
        status_msg,
      }),
    );
  console.error("  the users are registered");
  await deployment.restart("sync-0");
  const replicas = syncReplicas(target).slice(0, 1);
  const watcher = await server.register();
  const roomId = await watcher.createRoom();
  let since = await headOf(watcher, roomId);
  const first = new Poller(replicas[0], server, watcher.token, since);
  first.presence = "offline";
  await Promise.all([first.sync(0), queries(replicas)]);
  first.connection.close();
  const empty = usage(replicas);

  let [answered, stoppedAt] = [0, undefined];
  const loops = [];
  const releasedAt = [];
  await inParallel(Array(32).fill(), IDLE_USERS, async (_, index) => {
    const poller = new Poller(replicas[0], server, tokens[index], since, filters[index]);
    // Each starts from a recent token, as a client that has just made its initial sync does.
    since = (await poller.sync(0)).next_batch;
    const keepPolling = async () => {
      for (; stoppedAt === undefined; answered++) await poller.sync(TIMEOUT_MS);
      releasedAt.push(performance.now() - stoppedAt);
      poller.connection.close();
    };
    loops.push(keepPolling());
  });
  const polling = Promise.all(loops);
  console.error("  all are polling");
  await changeStatuses("Warming up");

  // The first time round, each hears of those who came online after it.
  await Promise.race([polling, sleep(TIMEOUT_MS + 2000)]);
  const before = {
    answered,
    queries: await queries(replicas),
    head: await headOf(watcher, roomId),
    ...usage(replicas),
  };
  const logReads = () => syncMetric({ replicas }, "change_log_reads_total");
  const logReadsBefore = await logReads();
  let peak = before.megabytes;
  const sampler = setInterval(() => (peak = Math.max(peak, usage(replicas).megabytes)), 1000).unref();
  await changeStatuses("Being measured");
  await Promise.race([polling, eventually(() => answered - before.answered >= IDLE_USERS, PATIENCE_MS)]);
  await untilWaiting(replicas, IDLE_USERS * 0.99);
  const after = { answered, queries: await queries(replicas), ...usage(replicas) };
  clearInterval(sampler);
  const reads = (await logReads()) - logReadsBefore;
  const writes = Number((await headOf(watcher, roomId)).slice(1)) - Number(before.head.slice(1));

  stoppedAt = performance.now();
  await Promise.all([polling, deployment.kill("sync-0", "SIGTERM")]);
  await deployment.restart("sync-0");
  return {
    "kB a long-poll, at the peak": ((peak - empty.megabytes) * 1024 * 1.024) / IDLE_USERS,
    "MB of the replica, with none": empty.megabytes,
    "MB of the replica, at the peak": peak,
    "Postgres queries while all are renewed": after.queries - before.queries,
    "of those, reads of the change log": reads,
    "changes written meanwhile": writes,
    "CPU ms a renewal": (after.cpuMs - before.cpuMs) / (after.answered - before.answered),
    "ms from SIGTERM until half are answered": median(releasedAt),
    "ms from SIGTERM until all are answered": releasedAt.at(-1),
  };
}
idlePolls.target = "four-sync";

const ROOMS = 2000;

/** How long another client of the same replica can be held up while a large initial sync is built and sent. */
export async function largeInitialSync({ target }) {
  const server = await target.deployment.addServer({ presence: { enabled: false } });
  const [user, other] = [await server.register(), await server.register()];
  await inParallel(Array(16).fill(), ROOMS, (_, index) => user.createRoom({ name: `Room ${index}` }));
  const [replica] = syncReplicas(target);
  const bystander = new Poller(replica, server, other.token);
  await bystander.sync(0);
  const rounds = [];
  while (rounds.length < 5) {
    const began = performance.now();
    let [ms, longestMs] = [undefined, 0];
    const reading = readInitialSync(replica, server, user).finally(() => (ms = performance.now() - began));
    while (ms === undefined) {
      const asked = performance.now();
      await bystander.sync(0);
      longestMs = Math.max(longestMs, performance.now() - asked);
      await sleep(5);
    }
    const bytes = Buffer.concat(await reading);
    const count = Object.keys(JSON.parse(bytes.toString()).rooms.join).length;
    if (count !== ROOMS) throw new Error(`The initial sync held ${count} rooms, not ${ROOMS}`);
    rounds.push({ ms, longestMs, megabytes: bytes.length / 1e6 });
  }
  bystander.connection.close();
  return {
    "MB of reply": rounds[0].megabytes,
    "median ms": median(rounds.map(({ ms }) => ms)),
    "median of the longest ms that another sync took": median(rounds.map(({ longestMs }) => longestMs)),
  };
}
largeInitialSync.target = "four-sync";

/** Gives the reply's chunks. Parsing them here would hold up the other client, which is in this process too. */
async function readInitialSync({ port }, server, { token }) {
  const headers = { host: server.name, authorization: `Bearer ${token}` };
  const [response] = await once(
    get({ host: "127.0.0.1", port, path: SYNC, headers, agent: false }),
    "response",
  );
  return response.toArray();
}
