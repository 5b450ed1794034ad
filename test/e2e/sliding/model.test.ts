import { expect, test } from "@jest/globals";
import { useServer } from "../../support/index.ts";
import { DEPLOYED, V4 } from "../../support/sliding-sync.ts";
import { Driver } from "../sync/model/driver.ts";
import { expectAgreement } from "../sync/model/expectations.ts";
import { SlidingClient } from "../sync/model/sliding-client.ts";
import { setAccountData } from "../sync/scenes.ts";

const server = useServer();
/** Synapse has one dialect and one replica, and departs from the spec's history visibility. */
const insulaOnly = server.isSynapse ? test.skip : test;
const SEEDS = Array.from({ length: Number(process.env.INSULA_TEST_SEEDS ?? 2) }, (_, index) => index + 1);
const STEPS = 100;
const EVERY_ROOM = { last: 2 };

function clientsOf(driver) {
  const pick = (choices) => driver.pick(choices);
  return driver.users.flatMap((user) =>
    [DEPLOYED, V4].map((target) => new SlidingClient(user, target, pick)),
  );
}

/** The rooms of a client's list, in order. */
function listOf({ user: { userId }, rooms: held }, models) {
  return models
    .filter((model) => model.isListed(userId, held.has(model.roomId)))
    .toSorted((a, b) => b.lastActivity(userId) - a.lastActivity(userId));
}

insulaOnly.each(SEEDS)("each window that a client asks for agrees with the model (seed %i)", async (seed) => {
  const driver = await Driver.start(server, 2000 + seed, { rooms: 3 });
  const clients = clientsOf(driver);
  const synced = new Map(clients.map((client) => [client, new Map()]));
  async function check(client, fixed) {
    const list = listOf(client, driver.rooms);
    await client.sync(0, fixed);
    expect(client.count).toBe(list.length);
    for (const room of list.slice(0, client.config.last + 1)) {
      expectAgreement(client, room, synced.get(client).get(room) ?? 0);
      synced.get(client).set(room, room.events.length);
    }
    expect(client.rooms.size).toBe(synced.get(client).size);
  }

  for (let step = 0; step < STEPS; step++) {
    await driver.step();
    await check(driver.pick(clients));
  }
  await driver.gatherEveryone();
  for (const client of clients) await check(client, EVERY_ROOM);
});

insulaOnly.each(SEEDS)("clients that poll all through the writes end up agreeing (seed %i)", async (seed) => {
  const driver = await Driver.start(server, 3000 + seed, { rooms: 3 });
  const clients = clientsOf(driver);
  let isWriting = true;
  const polling = clients.map(async (client) => {
    while (isWriting) await client.sync(20_000);
    await client.sync(0, EVERY_ROOM);
  });

  for (let step = 0; step < STEPS; step++) await driver.step();
  await driver.gatherEveryone();
  isWriting = false;
  await Promise.all([
    ...polling,
    ...driver.users.map((user) => setAccountData(user, "com.example.wake", {})),
  ]);
  for (const client of clients) for (const room of driver.rooms) expectAgreement(client, room, 0);
});
