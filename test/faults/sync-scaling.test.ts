// These hold Postgres up, and add and remove replicas, so they have a deployment to themselves.
import { setMaxListeners } from "node:events";
import { afterAll, beforeAll, describe, expect, jest, test } from "@jest/globals";
import pg from "pg";
import { noteSighting } from "../../packages/accounts/src/sessions/last-seen.ts";
import { openPlatform } from "../../packages/cli/src/platform.ts";
import { Lifecycle, loadSettings, renderMetrics } from "../../packages/runtime/src/index.ts";
import { sql } from "../../packages/store/src/index.ts";
import { TenantDirectory } from "../../packages/tenants/src/index.ts";
import { checkDelivery, wholeHistory } from "../bench/delivery.ts";
import { bodies, joinAll, limitedTo, sharedRoom, syncMetric } from "../e2e/sync/scenes.ts";
import { send } from "../support/http.ts";
import { eventually, path, START_TIMEOUT_MS, startDeployment, timelineOf } from "../support/index.ts";
import { recordingLogger } from "../support/recording-logger.ts";
import { withServers } from "../support/servers.ts";

const LONG = 120_000;
let deployment;
let server;

const replica = (name) => deployment.replicas.find((candidate) => candidate.name === name);
const metric = (name, series) => syncMetric({ replicas: [replica(name)] }, series);
const untilMetric = (name, series, value) =>
  eventually(async () => expect(await metric(name, series)).toBe(value));

/** Goes around the proxy, to one replica. */
function getFrom(name, user, route, query, signal) {
  const options = { token: user.token, query, signal, headers: { host: user.server.name } };
  return send(`http://127.0.0.1:${replica(name).port}`, "GET", `/_matrix/client/v3${route}`, options);
}
const syncOn = (name, user, query, signal) => getFrom(name, user, "/sync", query, signal);

const SLIDING = "/_matrix/client/unstable/org.matrix.simplified_msc3575/sync";
const everyRoom = (limit) => ({
  lists: { all: { ranges: [[0, 9]], timeline_limit: limit, required_state: [] } },
});

function slideOn(name, user, query, limit = 1) {
  const options = { token: user.token, query, body: everyRoom(limit), headers: { host: user.server.name } };
  return send(`http://127.0.0.1:${replica(name).port}`, "POST", SLIDING, options);
}

async function caughtUp(name, user) {
  const { body } = await syncOn(name, user);
  return (await syncOn(name, user, { since: body.next_batch })).body.next_batch;
}

/** No initial sync can finish until `act` has, since each reads this table. Caught-up clients do not. */
async function withInitialSyncsHeld(act) {
  const client = new pg.Client(deployment.env.INSULA_DATABASE_URL);
  await client.connect();
  try {
    await client.query("BEGIN; LOCK TABLE receipts");
    return await act();
  } finally {
    await client.end();
  }
}

withServers("sync replicas", () => {
  const { logger } = recordingLogger();
  // The directory in this process polls only when a test tells it to.
  const lifecycle = Object.assign(new Lifecycle(logger), { every() {} });
  let tenants;

  beforeAll(async () => {
    deployment = await startDeployment({
      mode: "split",
      services: ["client-api", "sync"],
      replicas: { sync: 4 },
      env: { INSULA_CACHE_MEGABYTES: "4" },
    });
    server = await deployment.addServer({ presence: { enabled: false } });
    const platform = await openPlatform(await loadSettings({ env: deployment.env }), { logger, lifecycle });
    tenants = await TenantDirectory.start(platform, { defaults: () => ({}) });
  }, START_TIMEOUT_MS);
  afterAll(async () => {
    await lifecycle.stop();
    await deployment?.stop();
  }, START_TIMEOUT_MS);

  describe("an initial sync", () => {
    test("that is large is sent in chunks, and arrives whole", async () => {
      const { alice, roomId } = await sharedRoom(server);
      const texts = ["a", "bb", "ccc", "dddd"].map((start) => start + "🏝".repeat(15_000));
      for (const text of texts) await alice.say(roomId, text);
      const [current, original] = [
        await syncOn("sync-0", alice),
        await getFrom("sync-0", alice, "/initialSync"),
      ];
      for (const { headers } of [current, original]) expect(headers["transfer-encoding"]).toBe("chunked");
      expect(bodies(timelineOf(current.body, roomId))).toEqual(texts);
      expect(bodies(original.body.rooms[0].messages.chunk)).toEqual(texts);
      await untilMetric("sync-0", "http_unsent_reply_bytes", 0);
    });

    test("is shared with its retries, but not with another device or filter, or once the user has joined a room", async () => {
      const { alice, bob, roomId } = await sharedRoom(server);
      const [phone, later] = [await bob.login(), await alice.createRoom({ preset: "public_chat" })];
      await caughtUp("sync-0", bob);
      const gaveUp = new AbortController();
      const pending = await withInitialSyncsHeld(async () => {
        const first = syncOn("sync-0", bob, {}, gaveUp.signal);
        await untilMetric("sync-0", "sync_initial_requests", 1);
        gaveUp.abort();
        await expect(first).rejects.toThrow(/abort/i);
        const asked = [
          syncOn("sync-0", bob),
          syncOn("sync-0", bob, { timeout: 30_000 }),
          syncOn("sync-0", phone),
          syncOn("sync-0", bob, { filter: limitedTo(1) }),
        ];
        await untilMetric("sync-0", "sync_initial_shared_total", 2);
        await untilMetric("sync-0", "sync_initial_requests", 3);
        await bob.join(later);
        asked.push(syncOn("sync-0", bob));
        await untilMetric("sync-0", "sync_initial_requests", 4);
        return asked;
      });
      const [retry, again, , filtered, afterJoin] = await Promise.all(pending);
      expect(again.bytes).toEqual(retry.bytes);
      expect(Object.keys(retry.body.rooms.join)).toEqual([roomId]);
      expect(timelineOf(filtered.body, roomId)).toHaveLength(1);
      expect(Object.keys(afterJoin.body.rooms.join).toSorted()).toEqual([roomId, later].toSorted());
    });

    test("of sliding sync is shared with its retries too, but not with a request for other lists", async () => {
      const { bob, roomId } = await sharedRoom(server);
      await caughtUp("sync-2", bob);
      const pending = await withInitialSyncsHeld(async () => {
        const ahead = [1, 2, 3, 4].map((limit) => syncOn("sync-2", bob, { filter: limitedTo(limit) }));
        await untilMetric("sync-2", "sync_initial_requests", 4);
        const asked = [1, 1, 2].map((limit) => slideOn("sync-2", bob, {}, limit));
        await untilMetric("sync-2", "sync_initial_shared_total", 1);
        await untilMetric("sync-2", "sync_initial_requests", 6);
        return [...asked, ...ahead];
      });
      const [first, retry, longer] = await Promise.all(pending);
      expect(retry.bytes).toEqual(first.bytes);
      expect([first, longer].map(({ body }) => body.rooms[roomId].timeline.length)).toEqual([1, 2]);
    });

    test("is refused with Retry-After when too many are queued, while other clients go on syncing", async () => {
      const { alice, bob, roomId } = await sharedRoom(server);
      const since = await caughtUp("sync-0", bob);
      const queued = await withInitialSyncsHeld(async () => {
        const asked = Array.from({ length: 20 }, (_, n) =>
          syncOn("sync-0", alice, { filter: limitedTo(n + 1) }),
        );
        await untilMetric("sync-0", "sync_initial_requests", 20);
        for (const refused of [
          await syncOn("sync-0", alice),
          await getFrom("sync-0", alice, "/initialSync"),
          await slideOn("sync-0", alice),
        ]) {
          expect(refused).toBeError(429, "M_LIMIT_EXCEEDED");
          expect(refused.headers["retry-after"]).toMatch(/^[1-7]$/);
        }
        const poll = syncOn("sync-0", bob, { since, timeout: LONG });
        await alice.say(roomId, "still here");
        expect(bodies(timelineOf((await poll).body, roomId))).toEqual(["still here"]);
        return asked;
      });
      for (const { status } of await Promise.all(queued)) expect(status).toBe(200);
      expect(await metric("sync-0", 'sync_shed_total{reason="user"}')).toBe(3);
      expect((await syncOn("sync-0", alice)).status).toBe(200);
    });
  });

  test("waiting clients cost no query, whatever strangers do and however small the caches, and miss no presence", async () => {
    const lively = await deployment.addServer();
    const { alice, bob, roomId } = await sharedRoom(lively);
    const strangers = await Promise.all(
      Array.from({ length: 210 }, () => lively.register(undefined, { password: undefined })),
    );
    const setStatus = (user, status_msg) =>
      user.put(path`/presence/${user.userId}/status`, { presence: "online", status_msg });
    const queries = async () =>
      (await metric("sync-0", 'database_statements_total{scope="tenant"}')) -
      (await metric("sync-0", "change_log_reads_total"));
    let since = await caughtUp("sync-0", bob);
    const deaf = { since, filter: { presence: { types: [] } }, set_presence: "offline" };
    const leave = new AbortController();
    setMaxListeners(0, leave.signal);
    const polls = Promise.allSettled(
      strangers.map((stranger) => syncOn("sync-0", stranger, { ...deaf, timeout: LONG }, leave.signal)),
    );
    await untilMetric("sync-0", "sync_waiting_requests", strangers.length);
    const costs = [];
    while (costs.length < 2) {
      await Promise.all(strangers.map((stranger) => syncOn("sync-0", stranger, deaf)));
      costs.push(await queries());
    }
    expect(costs[1]).toBe(costs[0]);

    async function statuses() {
      const { body } = await syncOn("sync-0", bob, { since, timeout: 1 });
      since = body.next_batch;
      return (body.presence?.events ?? []).map(({ content }) => content.status_msg);
    }
    await statuses();
    await Promise.all(strangers.map((stranger) => setStatus(stranger, "busy")));
    const start = since;
    await statuses();
    const before = await queries();
    since = start;
    expect([await statuses(), await queries()]).toEqual([[], before]);

    leave.abort();
    await polls;

    // More than the replica remembers for one user push the first out.
    const [carol] = strangers;
    await carol.join(roomId);
    await statuses();
    await setStatus(carol, "early");
    for (let change = 0; change <= 64; change++) await setStatus(alice, String(change));
    expect((await statuses()).toSorted()).toEqual(["64", "early"]);
    await setStatus(carol, "late");
    expect(await statuses()).toEqual(["late"]);
  });

  test("a process reports how far behind the head it found itself", async () => {
    const tenant = await tenants.byName((await deployment.addServer()).name);
    // As if a writer had died between its commit and its announcement.
    await tenant.db.run(sql`UPDATE log_heads SET position = position + 7 WHERE tenant_id = $tenant`);
    for (const lag of [7, 0]) {
      await tenants.refresh();
      expect((await renderMetrics()).split("\n")).toContain(`insula_change_log_lag ${lag}`);
    }
  });

  test("idle devices are noted as seen in one write", async () => {
    const [users, tenant] = [
      [await server.register(), await server.register()],
      await tenants.byName(server.name),
    ];
    const ids = users.map(({ userId }) => userId);
    const theirs = sql`tenant_id = $tenant AND user_id = ANY (${ids}::text[])`;
    await tenant.db.run(sql`UPDATE devices SET last_seen_at = 1 WHERE ${theirs}`);
    const timer = jest.spyOn(globalThis, "setTimeout").mockReturnValueOnce({ unref() {} });
    const sightings = users.map((user) => {
      const last = { at: 1, address: "192.0.2.7", agent: null, writtenHere: false };
      noteSighting({ tenant, address: last.address, request: { headers: {} } }, user, last);
      return last.at;
    });
    const writes = timer.mock.calls.map(([write]) => write);
    timer.mockRestore();
    expect(writes).toHaveLength(1);
    writes[0]();
    await eventually(async () => {
      const rows = await tenant.db.rows(sql`SELECT last_seen_at FROM devices WHERE ${theirs} ORDER BY 1`);
      expect(rows.map((row) => row.last_seen_at)).toEqual(sightings);
    });
  });

  test("on SIGTERM a replica is no longer ready, answers each long-poll, and finishes what it has begun", async () => {
    const { alice, bob, roomId } = await sharedRoom(server);
    const since = await caughtUp("sync-1", bob);
    const ready = async () => (await send(replica("sync-1").opsUrl, "GET", "/readyz")).status;
    const polls = Array.from({ length: 30 }, (_, n) =>
      n % 2
        ? syncOn("sync-1", bob, { since, timeout: LONG })
        : getFrom("sync-1", bob, "/events", { from: since, timeout: LONG }),
    );
    const { pos } = (await slideOn("sync-1", bob)).body;
    const sliding = slideOn("sync-1", bob, { pos, timeout: LONG });
    await untilMetric("sync-1", "sync_waiting_requests", polls.length + 1);
    const [initial, stopped] = await withInitialSyncsHeld(async () => {
      const begun = syncOn("sync-1", alice);
      await untilMetric("sync-1", "sync_initial_requests", 1);
      expect(await ready()).toBe(200);
      const stopping = deployment.kill("sync-1", "SIGTERM");
      for (const { status, body, headers } of await Promise.all(polls)) {
        expect([status, body.next_batch ?? body.end, headers.connection]).toEqual([200, since, "close"]);
      }
      expect(await sliding).toMatchObject({ status: 200, body: { pos } });
      expect(await ready()).toBe(503);
      return [begun, stopping];
    });
    expect(Object.keys((await initial).body.rooms.join)).toEqual([roomId]);
    await stopped;
  });

  test(
    "go from one to four to one under load, one of them by kill -9, and no client misses or repeats an event",
    async () => {
      const added = ["sync-1", "sync-2", "sync-3"];
      await Promise.all(added.map((name) => deployment.kill(name)));
      const { alice, bob, roomId } = await sharedRoom(server);
      const readers = await joinAll(server, roomId, 6);
      const { next_batch: start } = await alice.sync();
      const starts = await Promise.all(readers.map((reader) => reader.post(SLIDING, everyRoom(500))));
      const load = startWriting([alice, bob], roomId, readers);
      const reading = Promise.all(
        readers.map((reader, n) => FOLLOWERS[n % FOLLOWERS.length](reader, roomId, start, starts[n].pos)),
      );
      const untilServing = (name) =>
        Promise.race([
          reading,
          answersOf(name).then((before) =>
            eventually(async () => (await answersOf(name)) > before + 20, LONG),
          ),
        ]);

      try {
        await untilServing("sync-0");
        await Promise.all(added.map((name) => deployment.restart(name)));
        await Promise.all(added.map(untilServing));
        for (const [name, signal] of [
          ["sync-1", "SIGKILL"],
          ["sync-0", "SIGTERM"],
          ["sync-2", "SIGTERM"],
        ]) {
          await deployment.kill(name, signal);
          await untilServing("sync-3");
        }
      } finally {
        await load.stop();
      }

      const history = (await wholeHistory(alice, roomId)).filter(({ type }) => type === "m.room.message");
      checkDelivery(load.acknowledged, history);
      for (const { events, notes } of await reading) {
        expect(events.map(({ event_id }) => event_id)).toEqual(history.map(({ event_id }) => event_id));
        if (notes !== undefined) expect(notes).toEqual([...Array(load.notes()).keys()]);
      }
    },
    2 * START_TIMEOUT_MS,
  );
});

const answersOf = (name) => metric(name, 'http_request_seconds_count{method="GET"');
const LAST = "That is all";
const MAX_ROUNDS = 20_000;

/** Each writer sends messages, and the first also numbered to-device notes, until they are stopped. */
function startWriting(writers, roomId, readers) {
  const acknowledged = new Map(writers.map(({ userId }) => [userId, []]));
  const say = async (writer, text) => acknowledged.get(writer.userId).push(await writer.say(roomId, text));
  let [isStopped, notes] = [false, 0];
  const loops = writers.map(async (writer, index) => {
    for (let round = 0; round < MAX_ROUNDS && !isStopped; round++) {
      await say(writer, String(round));
      if (index > 0) continue;
      const messages = Object.fromEntries(readers.map(({ userId }) => [userId, { "*": { number: notes } }]));
      await writer.put(path`/sendToDevice/com.example.note/${notes++}`, { messages });
    }
  });
  async function stop() {
    isStopped = true;
    await Promise.all(loops);
    await say(writers[0], LAST);
  }
  return { acknowledged, notes: () => notes, stop };
}

/** Each reads through the proxy until the last message, and gives all that it was sent. */
const FOLLOWERS = [
  async function bySync(user, roomId, start) {
    const [events, notes] = [[], []];
    for (let since = start, more = true; more;) {
      const isDone = bodies(events).at(-1) === LAST;
      const reply = await unlessCutOff(
        user.sync({ since, timeout: isDone ? 0 : LONG, filter: limitedTo(500) }),
      );
      if (reply === undefined) continue;
      expect(reply.rooms?.join[roomId].timeline.limited).toBeFalsy();
      events.push(...timelineOf(reply, roomId));
      notes.push(...(reply.to_device?.events ?? []).map(({ content }) => content.number));
      [since, more] = [reply.next_batch, !isDone || reply.to_device !== undefined];
    }
    return { events, notes };
  },
  async function byEvents(user, _roomId, start) {
    const events = [];
    for (let from = start; bodies(events).at(-1) !== LAST;) {
      const reply = await unlessCutOff(user.get("/events", { from, timeout: LONG }));
      events.push(...(reply?.chunk ?? []));
      from = reply?.end ?? from;
    }
    return { events };
  },
  async function bySliding(user, roomId, _start, first) {
    const events = [];
    for (let pos = first; bodies(events).at(-1) !== LAST;) {
      const options = { query: { pos, timeout: LONG }, body: everyRoom(500) };
      const reply = await unlessCutOff(user.request("POST", SLIDING, options));
      // A proxy does not repeat a POST whose replica has gone.
      if (reply === undefined || reply.status === 502) continue;
      expect(reply.status).toBe(200);
      events.push(...(reply.body.rooms?.[roomId]?.timeline ?? []));
      pos = reply.body.pos;
    }
    return { events };
  },
];

/** A replica that is killed in the middle of a reply cuts it off. A client then asks again with the same token. */
function unlessCutOff(request) {
  return request.catch((error) => {
    if (error.code !== "ECONNRESET") throw error;
  });
}
