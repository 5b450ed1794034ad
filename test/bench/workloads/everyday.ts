// What clients do all day, on Insula and Synapse alike.
import { setTimeout as sleep } from "node:timers/promises";
import { path, timelineOf } from "../../support/index.ts";
import { CLIENT, createRooms, inParallel } from "../crowd.ts";

const AT_ONCE = 8;
const WAITING = 200;
const PAGE = 30;
const HISTORY = 300;
const ROOMS = 200;
/** Off the clock: lets every sync reach the server and begin to wait. */
const PAUSE_MS = 500;

export async function atRest(bench) {
  return { "memory MB": (await bench.settle()).megabytes };
}

/** One message at a time to a room whose members all wait in `/sync`. */
export async function delivery(bench) {
  const [sender, ...members] = await bench.clients(1 + WAITING);
  const roomId = await sender.user.createRoom({ preset: "public_chat" });
  for (const { user } of members) await user.join(roomId);
  const filter = { room: { timeline: { limit: 1 }, state: { lazy_load_members: true } } };
  const tokens = await Promise.all(members.map(async ({ user }) => (await user.sync({ filter })).next_batch));

  async function nextMessage(member, index) {
    for (let syncs = 0; syncs <= WAITING; syncs++) {
      const reply = await member.sync(tokens[index]);
      tokens[index] = reply.next_batch;
      const events = timelineOf(reply, roomId);
      if (events.length > 0) return events.map(({ event_id }) => event_id).join();
    }
    throw new Error("A message did not arrive");
  }

  const { medianMs, cpuMsEach } = await bench.measure([
    async () => {
      const arrivals = Promise.all(members.map(nextMessage));
      await sleep(PAUSE_MS);
      const began = performance.now();
      const eventId = await sender.say(roomId, "The ferry leaves at a quarter past nine.");
      if ((await arrivals).some((arrived) => arrived !== eventId)) {
        throw new Error("A member did not get exactly the message that was sent");
      }
      return performance.now() - began;
    },
  ]);
  return { "median ms until the last has it": medianMs, "CPU ms a delivery": cpuMsEach / WAITING };
}

/** Several clients page back through a room, again and again. */
export async function paging(bench) {
  const clients = await bench.clients(AT_ONCE);
  const roomId = await clients[0].user.createRoom({ preset: "public_chat" });
  for (const { user } of clients.slice(1)) await user.join(roomId);
  await inParallel(clients, HISTORY, (client, index) => client.say(roomId, `Message ${index}`));
  const { perSecond, cpuMsEach } = await bench.measure(
    clients.map((client) => {
      let [from, pages] = ["", 0];
      return async () => {
        const route = CLIENT + path`/rooms/${roomId}/messages?dir=b&limit=${PAGE}`;
        const { chunk, end } = await client.request("GET", route + from);
        if (chunk.filter(({ content }) => content.body).length !== PAGE) throw new Error("A page is short");
        from = ++pages % (HISTORY / PAGE) === 0 ? "" : path`&from=${end}`;
      };
    }),
  );
  return { "pages a second": perSecond, "CPU ms a page": cpuMsEach };
}

export async function creating(bench) {
  const clients = await bench.clients(AT_ONCE);
  const { perSecond, cpuMsEach } = await bench.measure(
    clients.map((client) => async () => {
      const { room_id: roomId } = await client.request("POST", `${CLIENT}/createRoom`, { name: "Study" });
      if (roomId === undefined) throw new Error("No room was made");
    }),
  );
  return { "rooms a second": perSecond, "CPU ms a room": cpuMsEach };
}

/** Every user joins each room once, so this is measured by count and not by the clock. */
export async function joining(bench) {
  const [owner, ...users] = await bench.clients(1 + 4 * AT_ONCE);
  const joinAll = (roomIds) =>
    inParallel(Array(AT_ONCE).fill(), users.length, async (_, index) => {
      for (const turn of roomIds.keys()) {
        await users[index].request(
          "POST",
          CLIENT + path`/join/${roomIds[(index + turn) % roomIds.length]}`,
          {},
        );
      }
    });
  const roomIds = await createRooms(owner, 3 * AT_ONCE, { preset: "public_chat" });
  await joinAll(roomIds.slice(0, AT_ONCE));
  const { ms, cpuMs } = await bench.measureOnce(() => joinAll(roomIds.slice(AT_ONCE)));
  const { joined } = await owner.user.get(path`/rooms/${roomIds.at(-1)}/joined_members`);
  if (Object.keys(joined).length !== users.length + 1) throw new Error("Someone did not join");
  const joins = 2 * AT_ONCE * users.length;
  return { "joins a second": (1000 * joins) / ms, "CPU ms a join": cpuMs / joins };
}

/** Each request follows a new message and has a filter of its own, so that no stored reply can answer it. */
export async function initialSync(bench) {
  const [client] = await bench.clients(1);
  const roomIds = await createRooms(client, ROOMS);
  let turn = 0;
  const { medianMs, cpuMsEach } = await bench.measure([
    async () => {
      const roomId = roomIds[turn++ % ROOMS];
      const eventId = await client.say(roomId, "hello");
      const filter = JSON.stringify({ account_data: { not_types: [`org.example.${turn}`] } });
      const began = performance.now();
      const reply = await client.request("GET", CLIENT + path`/sync?filter=${filter}`);
      const took = performance.now() - began;
      if (
        Object.keys(reply.rooms.join).length !== ROOMS ||
        timelineOf(reply, roomId).at(-1).event_id !== eventId
      ) {
        throw new Error("The initial sync is wrong");
      }
      return took;
    },
  ]);
  return { "median ms": medianMs, "CPU ms a sync": cpuMsEach };
}
