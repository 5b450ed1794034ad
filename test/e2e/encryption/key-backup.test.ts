import { path, useServer } from "../../support/index.ts";

const server = useServer();
const algorithm = "m.megolm_backup.v1.curve25519-aes-sha2";
const [ROOM, OTHER_ROOM] = ["!one:example.org", "!two:example.org"];
const key = (fields = {}) => ({
  is_verified: false,
  first_message_index: 5,
  forwarded_count: 5,
  session_data: { text: "a\0b" },
  ...fields,
});
const create = async (user) =>
  (await user.post("/room_keys/version", { algorithm, auth_data: { public_key: "k" } })).version;

async function withBackup() {
  const user = await server.register();
  return [user, { version: await create(user) }];
}

describe("backup versions", () => {
  test("can be created, read, updated and deleted, and a number is never reused", async () => {
    const alice = await server.register();
    expect(await alice.request("GET", "/room_keys/version")).toBeError(404, "M_NOT_FOUND");
    const [first, second] = [await create(alice), await create(alice)];
    await alice.put(`/room_keys/version/${first}`, { algorithm, auth_data: { public_key: "new" } });
    expect(await alice.get(`/room_keys/version/${first}`)).toMatchObject({
      auth_data: { public_key: "new" },
      count: 0,
    });
    expect((await alice.get("/room_keys/version")).version).toBe(second);
    await alice.delete(`/room_keys/version/${second}`);
    await alice.delete(`/room_keys/version/${second}`);
    expect((await alice.get("/room_keys/version")).version).toBe(first);
    expect([first, second]).not.toContain(await create(alice));
  });

  test("refuse an unknown version, another user's, and a change of algorithm or version", async () => {
    const [[alice, { version }], bob] = [await withBackup(), await server.register()];
    for (const method of ["GET", "DELETE"]) {
      expect(await alice.request(method, "/room_keys/version/nonsense")).toBeError(404, "M_NOT_FOUND");
      expect(await bob.request(method, `/room_keys/version/${version}`)).toBeError(404, "M_NOT_FOUND");
      expect(await bob.request(method, "/room_keys/keys", { query: { version } })).toBeError(
        404,
        "M_NOT_FOUND",
      );
    }
    for (const wrong of [{ algorithm: "other" }, { version: "99" }]) {
      const body = { algorithm, auth_data: {}, ...wrong };
      expect(await alice.request("PUT", `/room_keys/version/${version}`, { body })).toBeError(
        400,
        "M_INVALID_PARAM",
      );
    }
  });
});

describe("backed-up keys", () => {
  test("are stored, read and deleted by session, by room and all at once", async () => {
    const [alice, query] = await withBackup();
    expect(await alice.get("/room_keys/keys", query)).toEqual({ rooms: {} });
    await alice.put(path`/room_keys/keys/${ROOM}/${"a/+"}`, key(), query);
    await alice.put(path`/room_keys/keys/${ROOM}`, { sessions: { b: key() } }, query);
    expect(
      (await alice.put("/room_keys/keys", { rooms: { [OTHER_ROOM]: { sessions: { c: key() } } } }, query))
        .count,
    ).toBe(3);

    const room = { sessions: { "a/+": key(), b: key() } };
    expect(await alice.get(path`/room_keys/keys/${ROOM}/b`, query)).toEqual(key());
    expect(await alice.get(path`/room_keys/keys/${ROOM}`, query)).toEqual(room);
    expect(await alice.get("/room_keys/keys", query)).toEqual({
      rooms: { [ROOM]: room, [OTHER_ROOM]: { sessions: { c: key() } } },
    });

    expect((await alice.delete(path`/room_keys/keys/${ROOM}/b`, undefined, query)).count).toBe(2);
    expect(await alice.request("GET", path`/room_keys/keys/${ROOM}/b`, { query })).toBeError(
      404,
      "M_NOT_FOUND",
    );
    expect((await alice.delete(path`/room_keys/keys/${ROOM}`, undefined, query)).count).toBe(1);
    expect(await alice.get(path`/room_keys/keys/${ROOM}`, query)).toEqual({ sessions: {} });
    expect((await alice.delete("/room_keys/keys", undefined, query)).count).toBe(0);
  });

  test.each([
    [{ is_verified: true, first_message_index: 9, forwarded_count: 9 }, true],
    [{ first_message_index: 4, forwarded_count: 9 }, true],
    [{ forwarded_count: 4 }, true],
    [{ first_message_index: 6, forwarded_count: 0 }, false],
    [{ forwarded_count: 6 }, false],
    [{}, false],
  ])("a second key with %j replaces the first: %s", async (fields, replaces) => {
    const [alice, query] = await withBackup();
    const session = path`/room_keys/keys/${ROOM}/s`;
    const second = key({ ...fields, session_data: { second: true } });
    const [before, after] = [await alice.put(session, key(), query), await alice.put(session, second, query)];
    expect(await alice.get(session, query)).toEqual(replaces ? second : key());
    expect([after.count, after.etag !== before.etag]).toEqual([1, replaces]);
  });

  test("go only into the current backup", async () => {
    const [alice, query] = await withBackup();
    const current = await create(alice);
    const refused = await alice.request("PUT", path`/room_keys/keys/${ROOM}/s`, { body: key(), query });
    expect(refused).toBeError(403, "M_WRONG_ROOM_KEYS_VERSION");
    expect(refused.body.current_version).toBe(current);
    expect(await alice.request("PUT", path`/room_keys/keys/${ROOM}/s`, { body: key() })).toBeError(
      400,
      "M_MISSING_PARAM",
    );
    const malformed = { body: key({ is_verified: "yes" }), query: { version: current } };
    expect(await alice.request("PUT", path`/room_keys/keys/${ROOM}/s`, malformed)).toBeError(
      400,
      "M_BAD_JSON",
    );
  });

  test("from devices that upload overlapping keys at once are all kept and counted once", async () => {
    const [alice, query] = await withBackup();
    const sessions = (from, count) =>
      Object.fromEntries(Array.from({ length: count }, (_, n) => [`s${from + n}`, key()]));
    const rooms = (from, count) => ({
      [ROOM]: { sessions: sessions(from, count) },
      [OTHER_ROOM]: { sessions: sessions(from, count) },
    });
    await Promise.all(
      [0, 300, 600].map((from) => alice.put("/room_keys/keys", { rooms: rooms(from, 600) }, query)),
    );
    expect((await alice.get("/room_keys/version")).count).toBe(2400);
    expect(await alice.get("/room_keys/keys", query)).toEqual({ rooms: rooms(0, 1200) });
  });
});
