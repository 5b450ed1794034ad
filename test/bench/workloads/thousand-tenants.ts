// What a tenant costs to create, and what it costs while no one uses it.

import { setTimeout as sleep } from "node:timers/promises";
import { queryDatabase } from "../../support/database.ts";
import { path } from "../../support/http.ts";
import { scrape } from "../../support/metrics.ts";
import { operatorOf } from "../../support/operator.ts";
import { Connection } from "../connection.ts";
import { inParallel } from "../crowd.ts";
import { median, sum } from "../figures.ts";
import { collectGarbage, liveHeap } from "../heap.ts";

const CLIENT = "/_matrix/client/v3";
const TENANTS = 1000;
/** These load and compile the code, which is no tenant's cost. */
const FIRST = 40;
const AT_ONCE = 4;
const RESTARTS = 3;
/** What a request leaves to be written later, such as the time that its user was last seen, is written by then. */
const SETTLE_MS = 11_000;
/** Longer than any interval at which a process polls. */
const WATCH_MS = 6000;

const nameOf = (index) => `tenant-${index}.test`;

export async function thousandTenants({ target }) {
  const { deployment } = target;
  const startWithFew = await startUpMs(deployment);
  const creations = await addTenants(target, 0, FIRST);
  const few = await whileIdle(deployment);
  creations.push(...(await addTenants(target, FIRST, TENANTS)));
  const many = await whileIdle(deployment);
  const startWithMany = await startUpMs(deployment);

  const { tenants } = await operatorOf(deployment).get("/tenants", { search: "tenant-", limit: TENANTS });
  const whole = tenants.filter(({ usage }) => usage.users === 1).length;
  if (whole !== TENANTS) throw new Error(`Only ${whole} tenants are there with their user`);

  const kilobytesEach = (figure) =>
    Math.max(...many[figure].map((bytes, index) => bytes - few[figure][index])) / 1000 / (TENANTS - FIRST);
  const compared = (label, figure) => ({
    [`${label}, ${FIRST} idle tenants`]: few[figure],
    [`${label}, 1,000 idle tenants`]: many[figure],
  });
  return {
    "median ms to create one": median(creations),
    "slowest ms to create one": Math.max(...creations),
    "live heap kB an idle tenant": kilobytesEach("heaps"),
    "process memory kB an idle tenant": kilobytesEach("memories"),
    ...compared("Postgres connections", "connections"),
    ...compared("open files and sockets", "files"),
    ...compared("queries for a tenant", "tenantQueries"),
    ...compared("queries for the deployment", "sharedQueries"),
    "start-up ms before": startWithFew,
    "start-up ms with 1,000 tenants": startWithMany,
  };
}
thousandTenants.insulaOnly = true;

/** Each gets a user, who makes a room, sends to it and syncs. Gives the times from the PUT to the first answer. */
async function addTenants(target, from, to) {
  const operator = operatorOf(target.deployment);
  const times = [];
  await inParallel(Array.from({ length: AT_ONCE }), to - from, async (_, index) => {
    const name = nameOf(from + index);
    const began = performance.now();
    await operator.put(`/tenants/${name}`, { registration: "open" });
    const [api, sync] = ["client-api", "sync"].map(
      (service) => new Connection(target.portsOf(service).at(-1), name),
    );
    try {
      await api.request("GET", `${CLIENT}/login`, "");
      times.push(performance.now() - began);
      const registration = { username: "alice", auth: { type: "m.login.dummy" } };
      const { access_token: token } = await api.request("POST", `${CLIENT}/register`, "", registration);
      const { room_id: roomId } = await api.request("POST", `${CLIENT}/createRoom`, token, {});
      const message = { msgtype: "m.text", body: "Is anyone there?" };
      await api.request("PUT", CLIENT + path`/rooms/${roomId}/send/m.room.message/1`, token, message);
      // A user who is online is not idle: their presence has yet to run out.
      const { rooms } = await sync.request("GET", `${CLIENT}/sync?set_presence=offline`, token);
      if (Object.keys(rooms.join).join() !== roomId)
        throw new Error(`The user of ${name} has the wrong rooms`);
    } finally {
      api.close();
      sync.close();
    }
  });
  return times;
}

async function whileIdle(deployment) {
  const { replicas } = deployment;
  await sleep(SETTLE_MS);
  const before = await Promise.all(replicas.map(scrape));
  collectGarbage(replicas);
  await sleep(WATCH_MS);
  const after = await Promise.all(replicas.map(scrape));
  const growth = (series) => sum(after.map((read, index) => read(series) - before[index](series)));
  const [{ count }] = await queryDatabase(
    { deployment },
    "SELECT count(*)::integer FROM pg_stat_activity WHERE application_name = 'insula'",
  );
  return {
    heaps: after.map(liveHeap),
    memories: after.map((read) => read("process_resident_memory_bytes")),
    connections: count,
    files: sum(after.map((read) => read("process_open_fds"))),
    tenantQueries: growth('insula_database_statements_total{scope="tenant"}'),
    sharedQueries: growth('insula_database_statements_total{scope="all"}'),
  };
}

/** From the start of a process until it says that it is serving. */
async function startUpMs(deployment) {
  const { name } = deployment.replicas.find(({ services }) => services.includes("client-api"));
  const times = [];
  while (times.length < RESTARTS) {
    await deployment.kill(name, "SIGTERM");
    const began = performance.now();
    await deployment.restart(name);
    times.push(performance.now() - began);
  }
  return median(times);
}
