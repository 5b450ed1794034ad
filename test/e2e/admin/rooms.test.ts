import { connectTo, queryDatabase, storageOf } from "../../support/database.ts";
import { eventually, path, timelineOf } from "../../support/index.ts";
import { tenantIdOf } from "../../support/media.ts";
import { operatorOf } from "../../support/operator.ts";
import { arrival, bodiesOf, historyOf, membershipBecomes } from "../../support/rooms.ts";
import { listing, SlidingConnection } from "../../support/sliding-sync.ts";
import { outcome, roomOf, useAdministered, V1, V2 } from "./support.ts";

const server = useAdministered();
const other = useAdministered();
let admin, alice, bob, remote;

beforeAll(async () => {
  ({ admin } = server);
  [alice, bob, remote] = [await server.register(), await server.register(), await other.register()];
});

const at = (roomId, version = V1) => version + path`/rooms/${roomId}`;
const tryJoin = (user, roomId, via) =>
  user.request("POST", path`/join/${roomId}`, { body: {}, query: { via } });

test("rooms are listed, searched and sorted, whatever their names hold", async () => {
  const small = await roomOf(alice, [], { name: "Études \0 a", topic: "Small", visibility: "public" });
  const large = await roomOf(alice, [bob], { name: "études b", room_alias_name: "found", room_version: "9" });
  const list = async (query) =>
    (await admin.get(`${V1}/rooms`, { search_term: "ÉTUDES", ...query })).rooms.map(({ room_id }) => room_id);

  expect(await list({})).toEqual([small, large]);
  expect(await list({ order_by: "joined_members" })).toEqual([large, small]);
  expect(await list({ order_by: "version", dir: "b" })).toEqual([large, small]);
  expect(await list({ public_rooms: true })).toEqual([small]);
  expect(await list({ empty_rooms: true })).toEqual([]);
  for (const search_term of ["found", large]) expect(await list({ search_term })).toEqual([large]);
  expect(await admin.get(`${V1}/rooms`, { search_term: "tudes", limit: 1 })).toMatchObject({
    total_rooms: 2,
    next_batch: 1,
  });
  expect(await admin.get(at(large))).toMatchObject({
    name: "études b",
    canonical_alias: `#found:${server.name}`,
    version: "9",
    creator: alice.userId,
    joined_members: 2,
    joined_local_members: 2,
    joined_local_devices: 2,
    join_rules: "public",
    public: false,
    federatable: true,
    forgotten: false,
    encryption: null,
    state_events: 9,
  });
  expect((await other.admin.get(`${V1}/rooms`)).total_rooms).toBe(0);
  expect(await other.admin.request("GET", at(large))).toBeError(404, "M_NOT_FOUND");
  expect(await other.admin.request("DELETE", at(large), { body: {} })).toBeError(404, "M_NOT_FOUND");
});

test("an administrator reads a private room, which is audited, takes power in it, and brings a user in", async () => {
  const roomId = await alice.createRoom({ preset: "private_chat" });
  const eventId = await alice.say(roomId, "private");
  expect(await admin.get(`${at(roomId)}/members`)).toEqual({ members: [alice.userId], total: 1 });
  const { state } = await admin.get(`${at(roomId)}/state`, { type: "m.room.join_rules" });
  expect(state).toMatchObject([{ content: { join_rule: "invite" } }]);
  expect(bodiesOf((await admin.get(`${at(roomId)}/messages`, { dir: "b" })).chunk)).toEqual(["private"]);
  expect((await admin.get(at(roomId) + path`/context/${eventId}`)).event.content.body).toBe("private");
  const { entries } = await operatorOf(server.deployment).get(path`/tenants/${server.name}/audit`);
  expect(entries[0]).toMatchObject({ actor: admin.userId, action: "read messages", details: { roomId } });

  const bringIn = () => admin.request("POST", V1 + path`/join/${roomId}`, { body: { user_id: bob.userId } });
  expect(await bringIn()).toBeError(403, "M_FORBIDDEN");
  await admin.post(`${at(roomId)}/make_room_admin`, {});
  await admin.join(roomId);
  expect((await admin.get(path`/rooms/${roomId}/state/m.room.power_levels/`)).users[admin.userId]).toBe(100);
  expect((await bringIn()).body).toEqual({ room_id: roomId });
  await bob.say(roomId, "I am in");

  const theirs = await roomOf(remote, [alice]);
  const refusal = await admin.request("POST", `${at(theirs)}/make_room_admin`, { body: {} });
  expect(refusal).toBeError(400, "M_INVALID_PARAM");
});

test("no one enters a blocked room, known or not, and its members stay", async () => {
  const [ours, theirs] = [await roomOf(alice, []), await roomOf(remote, [])];
  for (const roomId of [ours, theirs]) await admin.put(`${at(roomId)}/block`, { block: true });
  const invite = (user, roomId) =>
    user.request("POST", path`/rooms/${roomId}/invite`, { body: { user_id: bob.userId } });

  expect(await admin.get(`${at(ours)}/block`)).toEqual({ block: true, user_id: admin.userId });
  expect(await tryJoin(bob, ours)).toBeError(403, "M_FORBIDDEN");
  expect(await tryJoin(remote, ours, server.name)).toBeError(403, "M_FORBIDDEN");
  expect(await tryJoin(bob, theirs, other.name)).toBeError(403, "M_FORBIDDEN");
  expect(await invite(alice, ours)).toBeError(403, "M_FORBIDDEN");
  expect(await invite(remote, theirs)).toBeError(403, "M_FORBIDDEN");
  await alice.setState(
    ours,
    "m.room.member",
    { membership: "join", displayname: "Still here" },
    alice.userId,
  );
  await admin.put(`${at(ours)}/block`, { block: false });
  await bob.join(ours);
});

test("a shutdown moves members and aliases to a room in which they cannot speak", async () => {
  const roomId = await roomOf(alice, [], {
    room_alias_name: "doomed",
    visibility: "public",
    invite: [bob.userId],
  });
  const alias = `#doomed:${server.name}`;
  const body = { new_room_user_id: admin.userId, message: "Closed", block: true, purge: false };
  const result = await admin.delete(at(roomId), body);

  expect(result.kicked_users.toSorted()).toEqual([alice.userId, bob.userId].toSorted());
  expect(result).toMatchObject({ failed_to_kick_users: [], local_aliases: [alias] });
  const { new_room_id: successor } = result;
  expect((await bob.get(path`/directory/room/${alias}`)).room_id).toBe(successor);
  expect(bodiesOf(await historyOf(alice, successor))).toEqual(["Closed"]);
  expect((await alice.request("PUT", path`/rooms/${successor}/send/a.b/1`, { body: {} })).status).toBe(403);
  expect(await admin.get(at(roomId))).toMatchObject({ joined_members: 0, public: false, forgotten: true });
  expect(await tryJoin(alice, roomId)).toBeError(403, "M_FORBIDDEN");
});

test("a deletion is audited even if its caller hangs up", async () => {
  const roomId = await roomOf(alice, []);
  const database = await connectTo((await storageOf(server.deployment)).databaseUrl);
  try {
    // While the room's row is locked, the deletion cannot end.
    await database.query("BEGIN");
    await database.query("SELECT FROM rooms WHERE room_id = $1 FOR UPDATE", [roomId]);
    const caller = new AbortController();
    const deleting = admin.request("DELETE", at(roomId), { body: {}, signal: caller.signal });
    await eventually(() => admin.get(`${at(roomId, V2)}/delete_status`));
    caller.abort();
    await expect(deleting).rejects.toThrow(/abort/i);

    await eventually(async () => {
      const { entries } = await operatorOf(server.deployment).get(path`/tenants/${server.name}/audit`);
      expect(entries[0]).toMatchObject({ action: "DELETE /rooms/:roomId", details: { roomId } });
    });
  } finally {
    await database.end();
  }
});

test("clients and other servers hear that a purged room was left, and it can be joined afresh", async () => {
  const roomId = await roomOf(remote, [alice]);
  await arrival(remote, roomId, await alice.say(roomId, "before"));
  const { next_batch: since } = await alice.sync();
  const sliding = new SlidingConnection(alice, listing());
  const before = await sliding.sync();

  const { delete_id: id } = await admin.delete(at(roomId, V2), {});
  const status = await outcome(admin, `${V2}/rooms/delete_status/${id}`);
  expect(status).toMatchObject({ status: "complete", shutdown_room: { kicked_users: [alice.userId] } });
  expect((await admin.get(`${at(roomId, V2)}/delete_status`)).results).toEqual([status]);
  expect(await other.admin.request("GET", `${V2}/rooms/delete_status/${id}`)).toBeError(404, "M_NOT_FOUND");

  const left = [{ state_key: alice.userId, content: { membership: "leave" } }];
  const told = await alice.sync({ since });
  expect(told.rooms.leave[roomId].timeline.events).toMatchObject(left);
  expect((await alice.sync({ since: told.next_batch })).rooms?.leave).toBeUndefined();
  const after = await sliding.sync();
  expect(after.rooms[roomId].required_state).toMatchObject(left);
  expect(after.lists.all.count).toBe(before.lists.all.count - 1);
  await membershipBecomes(remote, roomId, alice, "leave");

  await alice.join(roomId, [other.name]);
  const eventId = await remote.say(roomId, "after");
  await arrival(alice, roomId, eventId);
  expect(bodiesOf(await historyOf(alice, roomId))).toEqual(["before", "after"]);
  expect(timelineOf(await alice.sync({ since: told.next_batch }), roomId).at(-1).event_id).toBe(eventId);
  expect((await sliding.sync()).rooms[roomId]).toMatchObject({
    initial: true,
    timeline: [{ event_id: eventId }],
  });
});

/** The tables that go on naming a purged room, and why. */
const OUTLIVE_A_ROOM = {
  backed_up_keys: "a user's own backup, which only they may change",
  blocked_rooms: "the block is meant to last",
  changes: "ids only, and trimmed in order",
  departures: "for clients that have yet to hear of the leave, and it expires",
};
/** These name it in passing, as a record of what was done. */
const RECORDS = ["admin_actions", "admin_tasks"];
const FILLERS = { text: "{}", ARRAY: "{}", bytea: "", boolean: false };

test("a purge clears every table in the catalogue that refers to the room or its events", async () => {
  const query = (text, values) => queryDatabase(server, text, values);
  const tenantId = await tenantIdOf(server);
  const roomId = await roomOf(alice, [bob], { name: "Doomed" });
  const spared = await roomOf(alice, []);
  await alice.say(spared, "spared");
  const eventId = await alice.say(roomId, "doomed");
  await alice.put(path`/rooms/${roomId}/redact/${await alice.say(roomId, "hidden")}/1`, {});
  await admin.delete(at(roomId), { purge: false });

  const [event] = await query("SELECT * FROM events WHERE tenant_id = $1 AND event_id = $2", [
    tenantId,
    eventId,
  ]);
  const references = {
    room_id: roomId,
    room_nid: event.room_nid,
    nid: event.nid,
    event_nid: event.nid,
    event_id: eventId,
  };
  const given = {
    ...references,
    tenant_id: tenantId,
    position: event.position,
    expires_at: 2 ** 50,
    due_at: 2 ** 50,
  };
  const tables = await query(`
    SELECT table_name AS name, json_agg(json_build_object('name', column_name, 'type', data_type,
      'required', is_nullable = 'NO' AND column_default IS NULL AND is_identity = 'NO')) AS columns
    FROM information_schema.columns WHERE table_schema = current_schema()
    GROUP BY 1 HAVING bool_or(column_name = 'tenant_id')`);
  const refers = ({ name }) => /(^|_)(nids?|room_ids?|event_ids?)$/.test(name);
  const referring = tables.filter(({ name, columns }) => columns.some(refers) && !(name in OUTLIVE_A_ROOM));
  expect(referring.length).toBeGreaterThan(25);

  // A row is planted in each, so that a table which this room never used is tested too.
  const known = (columns) => columns.filter(({ name }) => name in references);
  expect(referring.filter(({ columns }) => known(columns).length === 0)).toEqual([]);
  const literal = (value) => `'${value}'`;
  const rowsIn = ({ name, columns }) => {
    const matches = known(columns).map((column) => `${column.name} = ${literal(references[column.name])}`);
    return `SELECT '${name}' AS name FROM ${name} WHERE tenant_id = ${tenantId} AND (${matches.join(" OR ")})`;
  };
  const plant = (table) => {
    const set = table.columns.filter(({ name, required }) => required || name in given);
    const values = set.map(({ name, type }) => literal(given[name] ?? FILLERS[type] ?? 0));
    return `INSERT INTO ${table.name} (${set.map(({ name }) => name).join()}) SELECT ${values.join()}
      WHERE NOT EXISTS (${rowsIn(table)})`;
  };
  await query(referring.map(plant).join(";"));
  const holding = async (selects) => (await query(selects.join(" UNION "))).map(({ name }) => name);
  expect(await holding(referring.map(rowsIn))).toHaveLength(referring.length);

  await admin.delete(at(roomId), {});
  expect(await holding(referring.map(rowsIn))).toEqual([]);
  const mentions = tables
    .filter(({ name }) => !(name in OUTLIVE_A_ROOM) && !RECORDS.includes(name))
    .map(
      ({ name }) =>
        `SELECT '${name}' AS name FROM ${name} t WHERE tenant_id = ${tenantId} AND strpos(t::text, '${roomId}') > 0`,
    );
  await eventually(async () => expect(await holding(mentions)).toEqual([]));
  expect(await admin.request("GET", at(roomId))).toBeError(404, "M_NOT_FOUND");
  expect((await alice.request("GET", path`/rooms/${roomId}/event/${eventId}`)).status).toBe(404);
  expect(bodiesOf(await historyOf(alice, spared))).toEqual(["spared"]);
});
