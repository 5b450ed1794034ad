import { path, useServer } from "../../support/index.ts";

const server = useServer();

const globalOf = (sync) => sync.account_data?.events ?? [];

test("a first sync has the push rules, and later ones have them only when they change", async () => {
  const alice = await server.register();
  const rules = async () => [{ type: "m.push_rules", content: await alice.get("/pushrules/") }];
  expect(globalOf(await alice.syncUntil(() => true))).toEqual(await rules());
  expect(globalOf(await alice.sync({ since: alice.since }))).toEqual([]);

  const [sync] = await Promise.all([
    alice.syncUntil((each) => globalOf(each).length > 0),
    alice.put("/pushrules/global/override/.m.rule.master/enabled", { enabled: true }),
  ]);
  expect(globalOf(sync)).toEqual(await rules());
  expect(globalOf(await alice.sync())).toEqual(await rules());
});

test("a sync has the latest of each entry that changed, and only for its owner", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await bob.join(await alice.createRoom({ preset: "public_chat" }));
  const user = path`/user/${alice.userId}`;
  await alice.put(`${user}/account_data/a.old`, { secret: 0 });
  const { next_batch: since } = await alice.sync();
  await alice.put(`${user}/account_data/a.new`, { secret: 1 });
  await alice.put(`${user}/account_data/a.new`, { secret: 2 });
  await alice.put(user + path`/rooms/${roomId}/tags/u.secret`, { order: 0.5 });

  const sync = await alice.sync({ since });
  expect(globalOf(sync)).toEqual([{ type: "a.new", content: { secret: 2 } }]);
  expect(sync.rooms.join[roomId].account_data.events).toEqual([
    { type: "m.tag", content: { tags: { "u.secret": { order: 0.5 } } } },
  ]);
  expect(JSON.stringify(await bob.sync())).not.toContain("secret");
});
