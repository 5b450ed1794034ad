import { path } from "../support/http.ts";
import { Connection } from "./connection.ts";

export const CLIENT = "/_matrix/client/v3";
const AT_ONCE = 64;
const CREATORS = 8;

/** Calls `work(worker, index)` for each index below `count`. Each worker does one at a time. */
export async function inParallel(workers, count, work) {
  let begun = 0;
  await Promise.all(
    workers.map(async (worker) => {
      while (begun < count) await work(worker, begun++);
    }),
  );
}

/**
 * Registers many users, with no password and past the proxy, and gives their access tokens. `settle` is called for
 * each with a function that POSTs as that user, its index and its id.
 */
export async function crowd(target, server, count, settle) {
  // Replicas take turns at a room, which is slower than one alone.
  const [port] = target.portsOf("client-api");
  const connections = Array.from({ length: AT_ONCE }, () => new Connection(port, server.name));
  const prefix = crypto.randomUUID().slice(0, 8);
  const tokens = [];
  try {
    await inParallel(connections, count, async (connection, index) => {
      const registration = { username: `${prefix}-${index}`, auth: { type: "m.login.dummy" } };
      const { access_token: token, user_id: userId } = await connection.request(
        "POST",
        `${CLIENT}/register`,
        "",
        registration,
      );
      tokens[index] = token;
      await settle(
        (route, body = {}) => connection.request("POST", CLIENT + route, token, body),
        index,
        userId,
      );
    });
  } finally {
    for (const connection of connections) connection.close();
  }
  return tokens;
}

export function crowdIn(target, server, roomId, count) {
  return crowd(target, server, count, (post) => post(path`/rooms/${roomId}/join`));
}

export async function createRooms({ user }, count, options) {
  const roomIds = [];
  await inParallel(Array(CREATORS).fill(), count, async (_, index) => {
    roomIds.push(await user.createRoom({ name: `Room ${index}`, ...options }));
  });
  return roomIds;
}
