// These count requests and queries, and stop processes, so they have a deployment to themselves.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { send } from "../support/http.ts";
import { eventually, path, START_TIMEOUT_MS, startDeployment, timelineOf } from "../support/index.ts";
import {
  bodies,
  joinAll,
  lazily,
  limitedTo,
  sayAll,
  setAccountData,
  sharedRoom,
  syncMetric,
} from "../e2e/sync/scenes.ts";
import { withServers } from "../support/servers.ts";
import { listing, SlidingConnection } from "../support/sliding-sync.ts";

const LONG = 120_000;
let deployment;
let server;

/** A request can overtake the bus's news of a write. The replica then reads the log, once for all of its clients. */
const queries = async () =>
  (await syncMetric(deployment, 'database_statements_total{scope="tenant"}')) -
  (await syncMetric(deployment, "change_log_reads_total"));
const untilWaiting = (count) =>
  eventually(async () => expect(await syncMetric(deployment, "sync_waiting_requests")).toBe(count));

/** Goes around the proxy, to one replica. */
async function syncOn(name, user, query, signal) {
  const { port } = deployment.replicas.find((replica) => replica.name === name);
  const options = { token: user.token, query, signal, headers: { host: user.server.name } };
  return send(`http://127.0.0.1:${port}`, "GET", "/_matrix/client/v3/sync", options);
}

async function caughtUp(user, query = {}) {
  const { body } = await syncOn("sync-0", user, query);
  return (await syncOn("sync-0", user, { ...query, since: body.next_batch })).body.next_batch;
}

async function queriesOf(act) {
  const before = await queries();
  await act();
  return (await queries()) - before;
}

function expectNothing(reply, since) {
  expect([reply.next_batch, reply.rooms, reply.account_data]).toEqual([since, undefined, undefined]);
}

withServers("two sync replicas", () => {
  beforeAll(async () => {
    deployment = await startDeployment({ mode: "split", services: ["client-api", "sync"] });
    server = await deployment.addServer({ presence: { enabled: false } });
  }, START_TIMEOUT_MS);
  afterAll(() => deployment?.stop(), START_TIMEOUT_MS);

  describe("a long-poll", () => {
    async function woken(user, act, query = {}) {
      const since = await caughtUp(user, query);
      const poll = syncOn("sync-0", user, { ...query, since, timeout: LONG });
      await untilWaiting(1);
      await act();
      return poll;
    }

    test("is woken by a message, an invite, account data, typing and a receipt", async () => {
      const { alice, bob, roomId } = await sharedRoom(server);
      const eventId = await alice.say(roomId, "first");
      for (const [act, expected] of [
        [() => alice.say(roomId, "wake up"), "wake up"],
        [() => alice.createRoom({ invite: [bob.userId] }), "invite_state"],
        [() => setAccountData(bob, "com.example.note", {}), "com.example.note"],
        [() => alice.post(path`/rooms/${roomId}/receipt/m.read/${eventId}`), "m.receipt"],
        [
          () => alice.put(path`/rooms/${roomId}/typing/${alice.userId}`, { typing: true, timeout: 9000 }),
          "m.typing",
        ],
      ]) {
        expect((await woken(bob, act)).bytes.toString()).toContain(expected);
      }
    });

    test("is woken by an acquaintance's presence", async () => {
      const { alice, bob } = await sharedRoom(await deployment.addServer());
      const status = { presence: "online", status_msg: "cooking" };
      const { body } = await woken(bob, () => alice.put(path`/presence/${alice.userId}/status`, status));
      expect(body.presence.events).toMatchObject([{ sender: alice.userId, content: status }]);
    });

    test("hears of a room that was joined since the last one, and waits through what its filter leaves out", async () => {
      const { alice, bob } = await sharedRoom(server);
      const roomId = await alice.createRoom({ preset: "public_chat" });
      await woken(bob, () => bob.join(roomId));
      const act = async () => {
        await alice.send(roomId, {}, "com.example.noise");
        await alice.say(roomId, "wanted");
      };
      const { body } = await woken(bob, act, {
        filter: { room: { timeline: { types: ["m.room.message"] } } },
      });
      expect(timelineOf(body, roomId)).toMatchObject([{ content: { body: "wanted" } }]);
    });

    test("misses no message that is sent just as it begins", async () => {
      const { alice, bob, roomId } = await sharedRoom(server);
      let since = await caughtUp(bob);
      for (let round = 0; round < 60; round++) {
        const [sync] = await Promise.all([
          bob.sync({ since, timeout: LONG }),
          alice.say(roomId, String(round)),
        ]);
        expect(bodies(timelineOf(sync, roomId))).toEqual([String(round)]);
        since = sync.next_batch;
      }
    });

    test("ends with nothing when its time is up", async () => {
      const alice = await server.register();
      const since = await caughtUp(alice);
      expectNothing(await alice.sync({ since, timeout: 20 }), since);
    });

    test("stops waiting when its client hangs up", async () => {
      const alice = await server.register();
      const controller = new AbortController();
      const poll = syncOn(
        "sync-0",
        alice,
        { since: await caughtUp(alice), timeout: LONG },
        controller.signal,
      );
      await untilWaiting(1);
      controller.abort();
      await expect(poll).rejects.toThrow(/abort/i);
      await untilWaiting(0);
    });

    test("ends with a 401 when its device logs out, but not when another does", async () => {
      const alice = await server.register();
      const other = await alice.login();
      expect((await woken(alice, () => other.post("/logout"))).status).toBe(200);
      expect(await woken(alice, () => alice.post("/logout"))).toBeError(401, "M_UNKNOWN_TOKEN");
    });

    test("ends with nothing, and not with a 401, when its device gets a new token", async () => {
      const alice = await server.register();
      const since = await caughtUp(alice);
      expectNothing((await woken(alice, () => alice.login({ device_id: alice.deviceId }))).body, since);
    });
  });

  describe("Postgres", () => {
    test("hears nothing of a client that is caught up, however much others do", async () => {
      const lively = await deployment.addServer();
      const { bob } = await sharedRoom(lively);
      const others = await sharedRoom(lively);
      const query = { filter: lazily(5), timeout: 10 };
      let since = await caughtUp(bob, query);
      const cost = await queriesOf(async () => {
        for (let poll = 0; poll < 10; poll++) {
          await others.alice.say(others.roomId, "elsewhere");
          const { body } = await syncOn("sync-0", bob, { ...query, since });
          expect(body.next_batch).not.toBe(since);
          since = body.next_batch;
        }
      });
      expect(cost).toBe(0);
    });

    test("is asked once for a message or a receipt, however many members are waiting", async () => {
      const { alice, roomId } = await sharedRoom(server, { name: "Hall" });
      const members = await joinAll(server, roomId, 8);
      const query = { filter: lazily(1, { include_redundant_members: true }) };
      const eventId = await alice.say(roomId, "first");
      for (const act of [
        () => alice.say(roomId, "to all"),
        () => alice.post(path`/rooms/${roomId}/receipt/m.read/${eventId}`),
      ]) {
        const tokens = await Promise.all(members.map((member) => caughtUp(member, query)));
        const polls = members.map((member, index) =>
          syncOn("sync-0", member, { ...query, since: tokens[index], timeout: LONG }),
        );
        await untilWaiting(members.length);
        expect(await queriesOf(() => Promise.all([act(), ...polls]))).toBe(1);
        for (const { body } of await Promise.all(polls))
          expect(Object.keys(body.rooms.join)).toEqual([roomId]);
      }
    });

    test("is asked no more for an initial sync of forty rooms than of two", async () => {
      const costs = [];
      for (const count of [2, 40]) {
        const alice = await server.register();
        await Promise.all(Array.from({ length: count }, () => alice.createRoom()));
        const initial = async () => {
          const { body } = await syncOn("sync-0", alice, { filter: lazily(2) });
          expect(Object.keys(body.rooms.join)).toHaveLength(count);
        };
        costs.push(await queriesOf(initial));
      }
      expect(costs[0]).toBeGreaterThan(0);
      expect(costs[1]).toBeLessThanOrEqual(costs[0]);
    });
  });

  describe("sliding sync", () => {
    const enabled = { enabled: true };
    const REQUEST = {
      ...listing({ required_state: [["m.room.member", "$LAZY"]] }),
      extensions: {
        to_device: enabled,
        e2ee: enabled,
        account_data: enabled,
        receipts: enabled,
        typing: enabled,
      },
    };
    const storedVersionOf = ({ pos }) => pos.split("_").find((mark) => mark.startsWith("c"));

    async function slideOn(name, connection, overrides) {
      const { port } = deployment.replicas.find((replica) => replica.name === name);
      const options = { ...connection.optionsFor(overrides), headers: { host: server.name } };
      const { body } = await send(`http://127.0.0.1:${port}`, "POST", connection.target, options);
      connection.pos = body.pos;
      return body;
    }

    test("a message to waiting members costs one query, and no write to their connections", async () => {
      const { alice, roomId } = await sharedRoom(server, { name: "Hall" });
      const connections = (await joinAll(server, roomId, 6)).map(
        (user) => new SlidingConnection(user, REQUEST),
      );
      await alice.say(roomId, "first");
      for (const connection of [...connections, ...connections]) await slideOn("sync-0", connection);
      const versions = connections.map(storedVersionOf);

      let polls;
      const cost = await queriesOf(async () => {
        polls = connections.map((connection) => slideOn("sync-0", connection, { timeout: LONG }));
        await untilWaiting(connections.length);
        await Promise.all([alice.say(roomId, "to all"), ...polls]);
      });
      for (const { rooms } of await Promise.all(polls))
        expect(bodies(rooms[roomId].timeline)).toEqual(["to all"]);
      expect([cost, connections.map(storedVersionOf)]).toEqual([1, versions]);
    });

    test(
      "any replica continues a connection; if Redis loses it, the client starts again and loses no to-device message",
      async () => {
        const { alice, bob, roomId } = await sharedRoom(server);
        const connection = new SlidingConnection(bob, REQUEST);
        await slideOn("sync-0", connection);
        await alice.say(roomId, "hello");
        await slideOn("sync-0", connection);
        await alice.say(roomId, "again");
        const room = (await slideOn("sync-1", connection)).rooms[roomId];
        expect([bodies(room.timeline), room.initial, room.required_state]).toEqual([
          ["again"],
          undefined,
          undefined,
        ]);

        await alice.put("/sendToDevice/com.example.key/1", { messages: { [bob.userId]: { "*": { n: 1 } } } });
        expect((await connection.request()).body.extensions.to_device.events).toHaveLength(1);
        await deployment.kill("redis", "SIGKILL");
        await deployment.restart("redis");
        await eventually(async () => {
          // The proxy takes the replicas in turn, and each must have found Redis again.
          for (let turn = 0; turn < 2; turn++)
            expect(await connection.request()).toBeError(400, "M_UNKNOWN_POS");
        });
        const { rooms, extensions } = await connection.sync({ pos: undefined });
        expect([rooms[roomId].initial, extensions.to_device.events]).toMatchObject([
          true,
          [{ content: { n: 1 } }],
        ]);
      },
      START_TIMEOUT_MS,
    );
  });

  test("a token of one tenant shows nothing of that tenant in another", async () => {
    const { alice } = await sharedRoom(server);
    const { next_batch: since } = await alice.sync();
    const namesake = await (await deployment.addServer()).register();
    expect(await namesake.request("GET", "/sync", { query: { since } })).toBeError(400, "M_INVALID_PARAM");
  });

  test(
    "a replica answers its long-polls as it stops, and after its restart says what the other does",
    async () => {
      const { alice, bob, roomId } = await sharedRoom(server);
      const [left, joined] = [await bob.createRoom(), await alice.createRoom({ preset: "public_chat" })];
      const query = { filter: lazily(2), since: await caughtUp(bob) };
      const poll = syncOn("sync-1", bob, { ...query, timeout: LONG });
      await untilWaiting(1);
      await deployment.kill("sync-1", "SIGTERM");
      expectNothing((await poll).body, query.since);

      await alice.setState(roomId, "m.room.topic", { topic: "in the gap" });
      await joinAll(server, roomId, 1);
      await sayAll(alice, roomId, ["one", "two"]);
      await bob.post(path`/rooms/${roomId}/receipt/m.read/${await alice.say(roomId, "three")}`);
      await setAccountData(bob, "com.example.note", {}, roomId);
      await Promise.all([bob.leave(left), bob.join(joined), alice.createRoom({ invite: [bob.userId] })]);
      await bob.post(path`/rooms/${left}/forget`);
      await deployment.restart("sync-1");

      for (const filter of [lazily(2), limitedTo(20)]) {
        const ageless = async (name) =>
          JSON.parse((await syncOn(name, bob, { ...query, filter })).bytes, (key, value) =>
            key === "age" ? 0 : value,
          );
        const [warm, cold] = [await ageless("sync-0"), await ageless("sync-1")];
        expect(Object.keys(cold.rooms)).toEqual(["join", "invite", "leave"]);
        expect(cold.rooms).toEqual(warm.rooms);
      }
    },
    START_TIMEOUT_MS,
  );
});
