import { checkDelivery, wholeHistory } from "../delivery.ts";

const SENDERS = 32;
export const TEXT = "The ferry leaves at a quarter past nine, so be on the quay by nine.";

/** Each sender has a room of its own. */
export async function manyRooms(bench) {
  const rooms = [];
  for (const client of await bench.clients(SENDERS)) {
    rooms.push({ roomId: await client.user.createRoom(), clients: [client] });
  }
  return sendFlatOut(bench, rooms);
}

/** All senders share one room. */
export async function oneRoom(bench) {
  const clients = await bench.clients(SENDERS);
  const roomId = await clients[0].user.createRoom({ preset: "public_chat" });
  for (const { user } of clients.slice(1)) await user.join(roomId);
  return sendFlatOut(bench, [{ roomId, clients }]);
}

async function sendFlatOut(bench, rooms) {
  const acknowledged = new Map(rooms.map(({ roomId }) => [roomId, new Map()]));
  const loops = rooms.flatMap(({ roomId, clients }) =>
    clients.map((client) => {
      const eventIds = [];
      acknowledged.get(roomId).set(client.user.userId, eventIds);
      return async () => {
        eventIds.push(await client.say(roomId, TEXT));
      };
    }),
  );
  const { perSecond, p99Ms, cpuMsEach, megabytes } = await bench.measure(loops);
  for (const { roomId, clients } of rooms) {
    checkDelivery(acknowledged.get(roomId), await wholeHistory(clients[0].user, roomId), TEXT);
  }
  return { "sends a second": perSecond, "p99 ms": p99Ms, "CPU ms a send": cpuMsEach, "memory MB": megabytes };
}
