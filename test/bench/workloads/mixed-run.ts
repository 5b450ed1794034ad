// Whether memory, or a table that should hold only what is pending, grows with time.
import { setTimeout as sleep } from "node:timers/promises";
import { queryDatabase } from "../../support/database.ts";
import { path, timelineOf } from "../../support/index.ts";
import { download, upload } from "../../support/media.ts";
import { scrape } from "../../support/metrics.ts";
import { Peer } from "../../support/peer.ts";
import { listing, SlidingConnection } from "../../support/sliding-sync.ts";
import { checkDelivery } from "../delivery.ts";
import { sum } from "../figures.ts";
import { collectGarbage, liveHeap } from "../heap.ts";

const SAMPLES = 4;
const SAMPLE_MINUTES = 5;
const PAIRS = 24;
const PAUSE_MS = 400;
const POLL_MS = 2000;
/** Long, so that the caches are full by the second sample. */
const TEXT = "The ferry leaves at a quarter past nine. ".repeat(40);
const NOTABLE_ROWS = 200;

/** After each message, its sender does the next of these. */
const ACTIONS = [
  ({ writer, roomId }, turn) =>
    writer.put(path`/rooms/${roomId}/typing/${writer.userId}`, { typing: turn % 2 === 0, timeout: 5000 }),
  ({ reader, roomId, sent }) => reader.post(path`/rooms/${roomId}/receipt/m.read/${sent.at(-1)}`),
  ({ writer, reader }, turn) =>
    writer.put(path`/sendToDevice/org.example.note/${turn}`, {
      messages: { [reader.userId]: { "*": { turn } } },
    }),
  ({ writer, roomId }, turn) => writer.setState(roomId, "m.room.topic", { topic: `Topic ${turn}` }),
  ({ writer }, turn) =>
    writer.put(path`/presence/${writer.userId}/status`, { presence: "online", status_msg: `Status ${turn}` }),
  ({ reader, roomId }) => reader.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 30 }),
  ({ writer }, turn) => writer.put(path`/user/${writer.userId}/account_data/org.example.setting`, { turn }),
  async ({ writer, reader }) => download(reader, await upload(writer, TEXT)),
  ({ writer }) => writer.sync({ filter: { room: { timeline: { limit: 1 } } } }),
];

/** Each gives the room's next events. */
const FOLLOWERS = [
  function bySync({ reader, roomId }) {
    let since;
    return async () => {
      const reply = await reader.sync({
        since,
        timeout: POLL_MS,
        filter: { room: { timeline: { limit: 100 } } },
      });
      since = reply.next_batch;
      return timelineOf(reply, roomId);
    };
  },
  function bySlidingSync({ reader, roomId }) {
    const connection = new SlidingConnection(reader, listing({ timeline_limit: 100 }));
    let since;
    return async () => {
      const on = { enabled: true };
      const extensions = { typing: on, receipts: on, to_device: { ...on, since } };
      const reply = await connection.sync({ timeout: POLL_MS, extensions });
      since = reply.extensions.to_device?.next_batch ?? since;
      return reply.rooms[roomId]?.timeline ?? [];
    };
  },
];

/** Pairs of users talk for 20 minutes, at a steady rate. Another server is in one of their rooms. */
export async function mixedRun(bench) {
  const users = (await bench.clients(2 * PAIRS)).map(({ user }) => user);
  const pairs = [];
  while (users.length > 0) {
    const [writer, reader] = users.splice(0, 2);
    const roomId = await reader.join(await writer.createRoom({ preset: "public_chat" }));
    pairs.push({ writer, reader, roomId, sent: [] });
  }
  const peer = await new Peer().start();
  try {
    const remote = await peer.join(bench.target.server, pairs[0].roomId);
    const until = Date.now() + SAMPLES * SAMPLE_MINUTES * 60_000;
    const [figures] = await Promise.all([
      watch(bench.target),
      ...pairs.map((pair, index) => converse(pair, FOLLOWERS[index % FOLLOWERS.length](pair), until)),
    ]);
    await peer.received(remote, pairs[0].sent.at(-1));
    return { messages: sum(pairs.map(({ sent }) => sent.length)), ...figures };
  } finally {
    peer.stop();
  }
}
mixedRun.insulaOnly = true;

async function converse(pair, nextEvents, until) {
  const { writer, roomId, sent } = pair;
  const arrived = [];
  async function write() {
    for (let turn = 0; Date.now() < until; turn++) {
      sent.push(await writer.say(roomId, TEXT));
      await ACTIONS[turn % ACTIONS.length](pair, turn);
      await sleep(PAUSE_MS);
    }
  }
  async function read() {
    for (const { type, sender, event_id } of await nextEvents()) arrived.push({ type, sender, event_id });
  }
  async function follow() {
    while (Date.now() < until) await read();
  }
  await read();
  await Promise.all([write(), follow()]);
  await read();
  checkDelivery(new Map([[writer.userId, sent]]), arrived);
}

async function watch({ deployment }) {
  const figures = {};
  const counts: [string, Map<string, number>][] = [];
  for (let sample = 1; sample <= SAMPLES; sample++) {
    await sleep(SAMPLE_MINUTES * 60_000);
    collectGarbage(deployment.replicas);
    const reads = await Promise.all(deployment.replicas.map(scrape));
    const minute = `minute ${sample * SAMPLE_MINUTES}`;
    figures[`live heap MB, ${minute}`] = sum(reads.map(liveHeap)) / 1e6;
    figures[`resident MB, ${minute}`] = sum(reads.map((read) => read("process_resident_memory_bytes"))) / 1e6;
    counts.push([minute, await rowCounts(deployment)]);
  }
  for (const table of counts[0][1].keys()) {
    if (counts.every(([, rows]) => rows.get(table) < NOTABLE_ROWS)) continue;
    for (const [minute, rows] of counts) figures[`rows of ${table}, ${minute}`] = rows.get(table);
  }
  return figures;
}

async function rowCounts(deployment) {
  const tables = await queryDatabase({ deployment }, "SELECT relname FROM pg_stat_user_tables ORDER BY 1");
  const selects = tables.map(
    ({ relname }) => `SELECT '${relname}' AS name, count(*)::integer FROM ${relname}`,
  );
  const rows = await queryDatabase({ deployment }, selects.join(" UNION ALL "));
  return new Map<string, number>(rows.map(({ name, count }) => [name, count]));
}
