// What must not grow with a room. These compare Insula with itself: Synapse would take an hour to fill the rooms.

import { path } from "../../support/http.ts";
import { CLIENT, crowdIn, inParallel } from "../crowd.ts";
import { databaseBytes } from "../database-bytes.ts";

const FILLERS = 64;
const THREAD_REPLIES = 20;
const STATE_CHANGES = 200;

function expectCount(what, items, count) {
  if (items.length !== count) throw new Error(`${what} gave ${items.length}, not ${count}`);
}

/** A room of about `size` events, with a thread at its start, a token in its middle, and one near its end. */
async function roomOf(size, [reader, ...fillers]) {
  const { user } = reader;
  const roomId = await user.createRoom({ preset: "public_chat" });
  for (const filler of fillers) await filler.user.join(roomId);
  const root = await user.say(roomId, "root");
  for (let reply = 0; reply < THREAD_REPLIES; reply++) {
    await user.send(roomId, {
      msgtype: "m.text",
      body: "reply",
      "m.relationship": { rel_type: "m.reference", event_id: root },
    });
  }
  const fillHalf = async () => {
    await inParallel(fillers, (size - fillers.length - THREAD_REPLIES - 12) / 2, (filler) =>
      filler.say(roomId, "filler"),
    );
    return (await user.sync({ set_presence: "offline" })).next_batch;
  };
  const [middle, since] = [await fillHalf(), await fillHalf()];
  for (let news = 0; news < 5; news++) await reader.say(roomId, "news");
  return { roomId, root, middle, since };
}

function operationsOn(reader, { roomId, root, middle, since }) {
  return {
    async "an incremental sync"() {
      expectCount("sync", (await reader.sync(since)).rooms.join[roomId].timeline.events, 5);
    },
    async "a page of 30"() {
      const page = await reader.request(
        "GET",
        CLIENT + path`/rooms/${roomId}/messages?dir=b&limit=30&from=${middle}`,
      );
      expectCount("/messages", page.chunk, 30);
    },
    async "a thread walk"() {
      const walk = { event_id: root, max_breadth: THREAD_REPLIES };
      const { events } = await reader.request("POST", "/_matrix/client/unstable/event_relationships", walk);
      expectCount("the walk", events, THREAD_REPLIES + 1);
    },
    async "a send"() {
      await reader.say(roomId, "one more");
    },
  };
}

export async function longHistory(bench) {
  const [few, many, ...fillers] = await bench.clients(2 + FILLERS, { password: undefined });
  // Both rooms are filled before either is measured, so that both meet the same tables and the same warm processes.
  const long = operationsOn(many, await roomOf(100_000, [many, ...fillers]));
  const short = operationsOn(few, await roomOf(100, [few, ...fillers.slice(0, 4)]));
  const figures = {};
  for (const name of Object.keys(short)) {
    figures[`CPU ms ${name}, 100 events`] = (await bench.measure([short[name]])).cpuMsEach;
    figures[`CPU ms ${name}, 100,000 events`] = (await bench.measure([long[name]])).cpuMsEach;
  }
  return figures;
}
longHistory.insulaOnly = true;

export async function manyMembers(bench) {
  const [owner] = await bench.clients(1);
  const figures = {};
  for (const size of [10, 10_000]) {
    const roomId = await owner.user.createRoom({ preset: "public_chat" });
    await crowdIn(owner.target, owner.target.server, roomId, size - 1);
    expectCount(
      "/joined_members",
      Object.keys((await owner.user.get(path`/rooms/${roomId}/joined_members`)).joined),
      size,
    );
    const before = await databaseBytes(bench.target);
    for (let change = 0; change < STATE_CHANGES; change++) {
      await owner.request("PUT", CLIENT + path`/rooms/${roomId}/state/m.room.topic/`, {
        topic: `Topic ${change}`,
      });
    }
    const after = await databaseBytes(bench.target);
    for (const [where, label] of [
      ["tables", "in tables and indexes"],
      ["log", "of write-ahead log"],
    ]) {
      figures[`kB ${label} a state change, ${size.toLocaleString("en")} members`] =
        (after[where] - before[where]) / STATE_CHANGES / 1000;
    }
  }
  return figures;
}
manyMembers.insulaOnly = true;
