// What one tenant's flood does to the sends of another.

import { setTimeout as sleep } from "node:timers/promises";
import { path } from "../../support/http.ts";
import { CLIENT } from "../crowd.ts";
import { checkDelivery, wholeHistory } from "../delivery.ts";
import { LoadClient } from "../load-client.ts";
import { TEXT } from "./sending.ts";

const FLOODING_USERS = 32;
const CONNECTIONS_EACH = 8;
const PAUSE_MS = 3;

const say = (client, roomId) => client.say(roomId, TEXT);
const read = (client, roomId) => client.request("GET", CLIENT + path`/rooms/${roomId}/messages?dir=b`);
const syncAfresh = (client) => client.request("GET", `${CLIENT}/sync`);

const FLOODS = {
  "default limits": { settings: { rate_limits: {}, quotas: {} }, requests: [say] },
  "a quota of 100": {
    settings: { rate_limits: false, quotas: { requests_per_second: 100 } },
    requests: [say, read, syncAfresh],
  },
  "no limits": { settings: { rate_limits: false, quotas: {} }, requests: [say, read, syncAfresh] },
};

export async function flood(bench) {
  const [neighbour] = await bench.clients(1);
  const roomId = await neighbour.user.createRoom();
  const eventIds = [];
  const measure = () =>
    bench.time([
      async () => {
        await sleep(PAUSE_MS);
        const began = performance.now();
        eventIds.push(await say(neighbour, roomId));
        return performance.now() - began;
      },
    ]);

  const server = await bench.target.deployment.addServer();
  const flooders = [];
  while (flooders.length < FLOODING_USERS) {
    const user = await server.register(undefined, { password: undefined });
    flooders.push({ user, roomId: await user.createRoom() });
  }
  // The code is compiled first, or the calm would be measured on a slower server than the floods.
  await during({ ...bench.target, server }, flooders, [say, read, syncAfresh], () => sleep(3000));

  const figures = {};
  for (const [label, { settings, requests }] of Object.entries(FLOODS)) {
    await server.configure(settings);
    const calm = await measure();
    const { result, served, refused } = await during(
      { ...bench.target, server },
      flooders,
      requests,
      measure,
    );
    if (served === 0 || (refused === 0 && label !== "no limits"))
      throw new Error("The flood did not pass its limits");
    Object.assign(figures, {
      [`${label}: median ms before`]: calm.medianMs,
      [`${label}: median ms during`]: result.medianMs,
      [`${label}: p99 ms before`]: calm.p99Ms,
      [`${label}: p99 ms during`]: result.p99Ms,
      [`${label}: p99 during, to before`]: result.p99Ms / calm.p99Ms,
      [`${label}: flood served a second`]: served,
      [`${label}: flood refused a second`]: refused,
    });
  }
  checkDelivery(new Map([[neighbour.user.userId, eventIds]]), await wholeHistory(neighbour.user, roomId));
  return figures;
}
flood.insulaOnly = true;

/** Floods until `work` is done. Each connection asks again as soon as it is answered, whatever the answer. */
async function during(target, flooders, requests, work) {
  const counts = { served: 0, refused: 0 };
  let over = false;
  async function hammer({ user, roomId }, first) {
    const client = new LoadClient(target, user);
    try {
      for (let turn = first; !over; turn++) {
        await requests[turn % requests.length](client, roomId).then(
          () => counts.served++,
          (error) => (/ gave 429 /.test(error.message) ? counts.refused++ : Promise.reject(error)),
        );
      }
    } finally {
      client.close();
    }
  }
  const began = performance.now();
  const [result] = await Promise.all([
    work().finally(() => (over = true)),
    ...flooders.flatMap((flooder) => Array.from({ length: CONNECTIONS_EACH }, (_, n) => hammer(flooder, n))),
  ]);
  const seconds = (performance.now() - began) / 1000;
  return { result, served: counts.served / seconds, refused: counts.refused / seconds };
}
