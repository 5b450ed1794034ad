import { settleIn } from "../support/carrying-on.ts";
import { createDatabase } from "../support/database.ts";
import { Homeserver } from "../support/homeserver.ts";
import { START_TIMEOUT_MS, startDeployment, useServer } from "../support/index.ts";
import { operatorOf } from "../support/operator.ts";
import { arrival } from "../support/rooms.ts";
import { startSynapse } from "../support/synapse.ts";

const one = useServer();
const two = useServer();
const synapse = new Homeserver();
let elsewhere, life;

beforeAll(async () => {
  const starting = startDeployment({ mode: "single" }).then((deployment) => (elsewhere = deployment));
  await Promise.allSettled([starting, startSynapse({}, synapse)]).then((outcomes) =>
    expect(outcomes.filter(({ status }) => status === "rejected")).toEqual([]),
  );
}, 200_000 + START_TIMEOUT_MS);
afterAll(async () => {
  await Promise.all([synapse.stop?.(), elsewhere?.stop()]);
}, 60_000);

test("two tenants of one deployment federate with each other, and both with Synapse", async () => {
  life = await settleIn(one, [two, synapse]);
  const users = [life.alice, ...life.friends];
  for (const host of users) {
    const roomId = await host.createRoom({ preset: "public_chat" });
    for (const guest of users) if (guest !== host) await guest.join(roomId, [host.server.name]);
    const joined = await host.say(roomId, "are we all here?");
    for (const speaker of users) {
      await arrival(speaker, roomId, joined);
      const eventId = await speaker.say(roomId, `from ${speaker.userId}`);
      for (const reader of users)
        expect((await arrival(reader, roomId, eventId)).sender).toBe(speaker.userId);
    }
  }
}, 120_000);

test("tokens, media and federation carry on in a new deployment, which has another secret key", async () => {
  const [old, target] = [operatorOf(one.deployment, "media"), `/tenants/${one.name}`];
  await old.post(`${target}/suspend`);
  await operatorOf(elsewhere).post("/imports", await old.get(`${target}/export`));
  await old.delete(target, { confirm: one.name, wait: true });

  // The tenant's proxy now leads to the new deployment.
  one.deployment.replicas.splice(0, Infinity, ...elsewhere.replicas);
  await life.expectCarriesOn();
}, 120_000);

test("they carry on after a move to another Postgres server", async () => {
  const operator = operatorOf(elsewhere);
  await operator.put("/databases/far", { url: await createDatabase(two.deployment, "far") });
  const task = await operator.post(`/tenants/${one.name}/move`, { database: "far" }, { wait: true });
  expect(task).toMatchObject({ state: "done", target: "far" });
  await life.expectCarriesOn();
  await elsewhere.restartAll();
  await life.expectCarriesOn();
}, 120_000);
