import { path, useServer } from "../../support/index.ts";

const server = useServer();

const filtersOf = (user) => path`/user/${user.userId}/filter`;
const upload = async (user, filter) => (await user.post(filtersOf(user), filter)).filter_id;
const download = (user, id) => user.request("GET", `${filtersOf(user)}/${id}`);

test("a filter comes back whole, and the same filter gets the same id", async () => {
  const alice = await server.register();
  const filter = { room: { timeline: { limit: 5 } }, "org.example.unknown": true };
  const id = await upload(alice, filter);

  expect((await download(alice, id)).body).toEqual(filter);
  expect(await upload(alice, filter)).toBe(id);
  expect(await upload(alice, {})).not.toBe(id);
});

test("one user's filter means nothing to another", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const id = await upload(alice, { event_format: "client" });

  expect(await download(bob, id)).toBeError(404, "M_NOT_FOUND");
  expect(await bob.request("GET", `${filtersOf(alice)}/${id}`)).toBeError(403, "M_FORBIDDEN");
  expect(await bob.request("POST", filtersOf(alice), { body: {} })).toBeError(403, "M_FORBIDDEN");
});

test.each([
  [{ presence: "no" }, "M_BAD_JSON"],
  [{ room: { timeline: { types: [1] } } }, "M_BAD_JSON"],
  [{ room: { rooms: ["not a room"] } }, "M_INVALID_PARAM"],
  [{ room: { timeline: { limit: -1 } } }, "M_INVALID_PARAM"],
])("the malformed filter %j is refused", async (body, errcode) => {
  const alice = await server.register();
  expect(await alice.request("POST", filtersOf(alice), { body })).toBeError(400, errcode);
});

test("past 200 filters, the one uploaded longest ago is dropped on every replica", async () => {
  const alice = await server.register();
  const [kept, dropped] = [await upload(alice, { n: "kept" }), await upload(alice, { n: "dropped" })];
  for (let replica = 0; replica < 2; replica++) expect((await download(alice, dropped)).status).toBe(200);
  await Promise.all(Array.from({ length: 198 }, (_, n) => upload(alice, { n })));
  await upload(alice, { n: "kept" });
  await upload(alice, { n: "one too many" });

  for (let replica = 0; replica < 2; replica++)
    expect(await download(alice, dropped)).toBeError(404, "M_NOT_FOUND");
  expect((await download(alice, kept)).status).toBe(200);
});
