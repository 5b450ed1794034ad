import { path, useServer } from "../../support/index.ts";

const server = useServer();
const ROOM = "!room:example.org";

const globalPath = (user, type) => path`/user/${user.userId}/account_data/${type}`;
const roomPath = (user, type, roomId = ROOM) =>
  path`/user/${user.userId}/rooms/${roomId}/account_data/${type}`;
const tagsPath = (user) => path`/user/${user.userId}/rooms/${ROOM}/tags`;

describe("account data", () => {
  test("global and per-room data are kept apart, and the last write wins", async () => {
    const alice = await server.register();
    await alice.put(globalPath(alice, "a.b"), { value: 1 });
    expect(await alice.request("GET", roomPath(alice, "a.b"))).toBeError(404, "M_NOT_FOUND");
    await alice.put(roomPath(alice, "a.b"), { value: 2 });
    await alice.put(globalPath(alice, "a.b"), { other: 3 });

    expect(await alice.get(globalPath(alice, "a.b"))).toEqual({ other: 3 });
    expect(await alice.get(roomPath(alice, "a.b"))).toEqual({ value: 2 });
  });

  test("content comes back as it was written, odd keys and numbers too", async () => {
    const alice = await server.register();
    const body = String.raw`{"__proto__":{"a":"\u0000"},"big":12345678901234567890,"half":0.5}`;
    await alice.put(globalPath(alice, "__proto__"), body);
    expect((await alice.request("GET", globalPath(alice, "__proto__"))).bytes.toString()).toBe(body);
  });

  test("no one else can read or write it", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    for (const target of [globalPath(alice, "a.b"), roomPath(alice, "a.b"), tagsPath(alice)]) {
      expect(await bob.request("GET", target)).toBeError(403, "M_FORBIDDEN");
    }
    for (const target of [globalPath(alice, "a.b"), roomPath(alice, "a.b"), `${tagsPath(alice)}/t`]) {
      expect(await bob.request("PUT", target, { body: {} })).toBeError(403, "M_FORBIDDEN");
    }
    expect(await bob.request("DELETE", `${tagsPath(alice)}/t`)).toBeError(403, "M_FORBIDDEN");
  });

  test("types that the server manages, bad room ids and bodies that are no object are refused", async () => {
    const alice = await server.register();
    const put = (target, body = {}) => alice.request("PUT", target, { body });
    for (const type of ["m.fully_read", "m.push_rules"]) {
      expect(await put(globalPath(alice, type))).toBeError(405, "M_BAD_JSON");
      expect(await put(roomPath(alice, type))).toBeError(405, "M_BAD_JSON");
    }
    expect(await put(roomPath(alice, "a.b", "room"))).toBeError(400, "M_INVALID_PARAM");
    expect(await put(globalPath(alice, "é".repeat(128)))).toBeError(400, "M_INVALID_PARAM");
    expect(await put(globalPath(alice, "a.b"), [])).toBeError(400, "M_BAD_JSON");
  });

  test("one entry and the whole are bounded, and shrinking an entry makes room", async () => {
    const alice = await server.register();
    const ofKib = (kib) => ({ body: { x: "x".repeat(kib * 1024 - '{"x":""}'.length) } });
    expect(await alice.request("PUT", globalPath(alice, "big"), ofKib(513))).toBeError(413, "M_TOO_LARGE");
    for (let n = 0; n < 64; n++) await alice.put(globalPath(alice, `t${n}`), ofKib(512).body);
    expect(await alice.request("PUT", globalPath(alice, "more"), ofKib(1))).toBeError(413, "M_TOO_LARGE");

    await alice.put(globalPath(alice, "t0"), {});
    expect((await alice.request("PUT", globalPath(alice, "more"), ofKib(1))).status).toBe(200);
  });
});

describe("tags", () => {
  test("are added, replaced and removed, and are the room's m.tag data", async () => {
    const alice = await server.register();
    expect(await alice.get(tagsPath(alice))).toEqual({ tags: {} });
    await alice.put(`${tagsPath(alice)}/m.favourite`, { order: 0.5 });
    await alice.put(`${tagsPath(alice)}/m.favourite`, { order: 0.25 });
    await alice.put(`${tagsPath(alice)}/u.work`);
    await alice.delete(`${tagsPath(alice)}/u.work`);
    await alice.delete(`${tagsPath(alice)}/never.there`);

    const tags = { "m.favourite": { order: 0.25 } };
    expect(await alice.get(tagsPath(alice))).toEqual({ tags });
    expect(await alice.get(roomPath(alice, "m.tag"))).toEqual({ tags });
  });

  test("none is lost when many are added at once", async () => {
    const alice = await server.register();
    const names = ["__proto__", "constructor", ...Array.from({ length: 20 }, (_, n) => `u.${n}`)];
    await Promise.all(names.map((name) => alice.put(`${tagsPath(alice)}/${name}`)));
    expect(Object.keys((await alice.get(tagsPath(alice))).tags).toSorted()).toEqual(names.toSorted());
  });

  test("an order must be a number", async () => {
    const alice = await server.register();
    const reply = await alice.request("PUT", `${tagsPath(alice)}/u.a`, { body: { order: "first" } });
    expect(reply).toBeError(400, "M_BAD_JSON");
  });
});
