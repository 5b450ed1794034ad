// What must not grow with the whole database.
import { setTimeout as sleep } from "node:timers/promises";
import { queryDatabase } from "../../support/database.ts";
import { path } from "../../support/http.ts";
import { DEPLOYED, listing } from "../../support/sliding-sync.ts";
import { CLIENT, inParallel } from "../crowd.ts";
import { databaseBytes } from "../database-bytes.ts";
import { median } from "../figures.ts";
import { TEXT } from "./sending.ts";

const MESSAGES_A_ROOM = 1000;
const FIRST_ROOMS = 100;
const FILLERS = 64;
/** An idle connection reports what it has read within 10 seconds. */
const STATISTICS_MS = 11_000;

/** Each gives how many things came, and how many should have. */
const PROBES = {
  async "a page of 30"({ client, roomId }) {
    const { chunk } = await client.request("GET", CLIENT + path`/rooms/${roomId}/messages?dir=b&limit=30`);
    return [chunk.length, 30];
  },
  async "a search"({ client }) {
    const body = { search_categories: { room_events: { search_term: "number500" } } };
    const { search_categories: found } = await client.request("POST", `${CLIENT}/search`, body);
    return [found.room_events.results.length, 1];
  },
  async "a first sliding window"({ client }) {
    return [Object.keys((await client.request("POST", DEPLOYED, listing())).rooms).length, 1];
  },
  async "an initial sync"({ client }) {
    return [Object.keys((await client.request("GET", `${CLIENT}/sync`)).rooms.join).length, 1];
  },
  async "a send"({ client, roomId }) {
    return [(await client.say(roomId, TEXT))[0], "$"];
  },
};

/** The same 100 users, each with a room of 1,000 messages, alone and then among 900 more such. */
export async function largeDatabase(bench) {
  const rooms = await fill(bench, FIRST_ROOMS);
  const small = await probe(bench, rooms, "100,000 events");
  await fill(bench, 9 * FIRST_ROOMS);
  return { ...small, ...(await probe(bench, rooms, "a million events")) };
}
largeDatabase.insulaOnly = true;

async function fill(bench, count) {
  const rooms = [];
  const clients = await bench.clients(count, { password: undefined });
  await inParallel(Array(FILLERS).fill(), count, async (_, index) => {
    const client = clients[index];
    const roomId = await client.user.createRoom();
    for (let sent = 0; sent < MESSAGES_A_ROOM; sent++) await client.say(roomId, `${TEXT} number${sent}`);
    rooms.push({ client, roomId });
  });
  return rooms;
}

/** Each user does each thing once, on processes that have just started. */
async function probe(bench, rooms, size) {
  const { deployment } = bench.target;
  await deployment.restartAll();
  const figures = {};
  const before = await rowsRead(deployment);
  for (const [name, run] of Object.entries(PROBES)) {
    const times = [];
    for (const room of rooms) {
      const began = performance.now();
      const [got, wanted] = await run(room);
      times.push(performance.now() - began);
      if (got !== wanted) throw new Error(`${name} gave ${got}, not ${wanted}`);
    }
    figures[`median ms ${name}, ${size}`] = median(times);
  }
  return {
    ...figures,
    [`rows that Postgres read for a user, ${size}`]: ((await rowsRead(deployment)) - before) / rooms.length,
    [`memory MB, ${size}`]: (await bench.settle()).megabytes,
    [`database MB, ${size}`]: (await databaseBytes(bench.target)).tables / 1e6,
  };
}

/** Counts index entries too, and so shows any plan that reads more than it gives. */
async function rowsRead(deployment) {
  await sleep(STATISTICS_MS);
  const [{ count }] = await queryDatabase(
    { deployment },
    `SELECT ((SELECT sum(seq_tup_read) FROM pg_stat_user_tables)
      + (SELECT sum(idx_tup_read) FROM pg_stat_user_indexes))::float8 AS count`,
  );
  return count;
}
