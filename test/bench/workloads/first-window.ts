// A request like the one with which Element X opens its room list.
import { DEPLOYED } from "../../support/sliding-sync.ts";
import { createRooms } from "../crowd.ts";

const WINDOW = 20;
const SETTINGS =
  "name encryption topic avatar canonical_alias power_levels join_rules tombstone create history_visibility";
const enabled = { enabled: true };
const REQUEST = {
  conn_id: "room-list",
  lists: {
    all_rooms: {
      ranges: [[0, WINDOW - 1]],
      timeline_limit: 1,
      required_state: [
        ...SETTINGS.split(" ").map((type) => [`m.room.${type}`, ""]),
        ["m.room.member", "$LAZY"],
        ["m.room.member", "$ME"],
        ["org.matrix.msc3401.call.member", "*"],
        ["io.element.functional_members", ""],
        ["m.space.parent", "*"],
        ["m.space.child", "*"],
      ],
    },
  },
  extensions: { account_data: enabled, receipts: enabled, typing: enabled },
};

/** Before each request a message moves one of the user's rooms to the top. Only the request is timed. */
async function measureWindows(bench, count) {
  const [client] = await bench.clients(1);
  const roomIds = await createRooms(client, count);
  let turn = 0;
  async function openList() {
    const roomId = roomIds[turn++ % count];
    const eventId = await client.say(roomId, "hello");
    const began = performance.now();
    const { lists, rooms } = await client.request("POST", DEPLOYED, REQUEST);
    const took = performance.now() - began;
    const isRight =
      lists.all_rooms.count === count &&
      Object.keys(rooms).length === WINDOW &&
      rooms[roomId]?.timeline[0].event_id === eventId;
    if (!isRight) throw new Error(`The window of a user in ${count} rooms is wrong`);
    return took;
  }
  const firstMs = await openList();
  return { firstMs, ...(await bench.measure([openList])) };
}

export async function firstWindow(bench) {
  const { medianMs, p99Ms } = await measureWindows(bench, 200);
  return { "median ms": medianMs, "p99 ms": p99Ms };
}

export async function manyRoomsWindow(bench) {
  // So that neither user's first request is the one that compiles the code.
  await measureWindows(bench, WINDOW);
  const [few, many] = [await measureWindows(bench, 50), await measureWindows(bench, 5000)];
  return {
    "median ms, 50 rooms": few.medianMs,
    "median ms, 5,000 rooms": many.medianMs,
    "ms for the user's very first, 50 rooms": few.firstMs,
    "ms for the user's very first, 5,000 rooms": many.firstMs,
  };
}
manyRoomsWindow.insulaOnly = true;
