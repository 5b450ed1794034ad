import { expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { Driver } from "./model/driver.ts";
import { expectAgreement } from "./model/expectations.ts";
import { FoldingClient } from "./model/folding-client.ts";
import { keyOf } from "./model/room-model.ts";
import { setAccountData } from "./scenes.ts";

const server = useServer();
/** Synapse departs from the spec's history visibility: see membership.test.ts. */
const insulaOnly = server.isSynapse ? test.skip : test;
const SEEDS = Array.from({ length: Number(process.env.INSULA_TEST_SEEDS ?? 3) }, (_, index) => index + 1);
const STEPS = 100;

function clientsOf(driver) {
  return driver.users.flatMap((user) =>
    [false, true].map((stateAfter) => {
      const options = {
        stateAfter,
        limit: driver.pick([1, 2, 3, 8]),
        lazy: driver.pick([false, false, true]),
      };
      return new FoldingClient(user, options);
    }),
  );
}

insulaOnly.each(SEEDS)(
  "clients that sync now and then agree with the model each time (seed %i)",
  async (seed) => {
    const driver = await Driver.start(server, seed);
    const clients = clientsOf(driver);
    const synced = new Map();
    async function check(client) {
      await client.sync();
      driver.rooms.forEach((room, index) => expectAgreement(client, room, synced.get(client)?.[index] ?? 0));
      synced.set(
        client,
        driver.rooms.map(({ events }) => events.length),
      );
    }

    for (let step = 0; step < STEPS; step++) {
      await driver.step();
      if (driver.pick([true, false])) await check(driver.pick(clients));
    }
    await driver.gatherEveryone();
    for (const client of [...clients, ...clientsOf(driver)]) await check(client);
    for (const room of driver.rooms) {
      const state = await driver.owner.get(path`/rooms/${room.roomId}/state`);
      expect(Object.fromEntries(state.map((event) => [keyOf(event), event.event_id]))).toEqual(room.state());
    }
  },
);

insulaOnly.each(SEEDS)(
  "clients that poll all through the writes end up agreeing with the model (seed %i)",
  async (seed) => {
    const driver = await Driver.start(server, 1000 + seed);
    const clients = clientsOf(driver);
    let isWriting = true;
    const polling = clients.map(async (client) => {
      while (isWriting) await client.sync(20_000);
      await client.sync();
    });

    for (let step = 0; step < STEPS; step++) await driver.step();
    await driver.gatherEveryone();
    isWriting = false;
    await Promise.all([
      ...polling,
      ...driver.users.map((user) => setAccountData(user, "com.example.wake", {})),
    ]);
    for (const client of clients) for (const room of driver.rooms) expectAgreement(client, room, 0);
  },
);
