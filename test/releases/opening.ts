import * as fs from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { ROOT } from "../support/command.ts";
import { connectTo, createDatabase } from "../support/database.ts";
import { eventually, path, START_TIMEOUT_MS, timelineOf } from "../support/index.ts";
import { download, upload } from "../support/media.ts";
import { newServerName } from "../support/operator.ts";
import { PeerRoom } from "../support/peer-room.ts";
import { arrival } from "../support/rooms.ts";
import { expectCleanEnd } from "../support/start-command.ts";
import { User } from "../support/user.ts";
import { ask, expectReply } from "./exchanges.ts";
import { FIRST, SECOND, useWorld } from "./world.ts";

export const RELEASES = join(ROOT, "test/releases");
/** How long the server seems to have been stopped, whenever the test is run. Timed work falls due meanwhile. */
const STOPPED_FOR_MS = 30 * 60_000;

/** Each folder that is named for a version. */
export function fixtures() {
  return fs
    .readdirSync(RELEASES)
    .filter((version) => /^\d/.test(version))
    .map((version) => {
      const file = (name) => join(RELEASES, version, name);
      return { version, file, record: JSON.parse(fs.readFileSync(file("record.json"), "utf8")) };
    });
}

/**
 * Declares the tests of one fixture. `from` is "database" or "archives", `deployment()` gives one whose Postgres may
 * be borrowed, and `program()` a build other than this one.
 */
export function testOpening({ file, record }, { from, deployment, program }) {
  const world = useWorld();
  const time = record.stopped_at + STOPPED_FOR_MS;
  const userOf = ({ tenant, ...credentials }) => new User(world.tenant(tenant), credentials);
  const applying = (exchanges) => exchanges.filter(({ only = from }) => only === from);
  let database;

  beforeAll(async () => {
    for (const { version, room_id: roomId, pdus } of record.peer_rooms) {
      const room = new PeerRoom(world.peer, version, roomId);
      for (const pdu of pdus) room.receive(pdu);
      world.peer.rooms.set(roomId, room);
    }
    const name = `release_${crypto.randomUUID().slice(0, 8)}`;
    const settings = {
      time,
      databaseUrl: await createDatabase(await deployment(), name),
      program: program?.(),
    };
    database = await connectTo(settings.databaseUrl);
    if (from === "database") {
      await database.query(fs.readFileSync(file("schema.sql"), "utf8"));
      await database.query(gunzipSync(fs.readFileSync(file("rows.sql.gz"))).toString());
      fs.cpSync(file("media"), world.mediaFolder(), { recursive: true });
      await world.start({ ...settings, secretKey: record.secret_key, flags: ["--server-name", FIRST] });
    } else {
      await world.start({ ...settings, secretKey: crypto.randomUUID() });
      for (const archive of record.archives)
        await world.operator.post("/imports", fs.readFileSync(file(archive)));
    }
  }, START_TIMEOUT_MS);
  afterAll(() => database?.end());

  test.each(applying(record.reads))("reads back $about", async (read) => {
    expectReply(await ask(world, read), read);
  });

  test.each(record.outcomes)("finishes the waiting work: $about", async (outcome) => {
    await eventually(async () => expectReply(await ask(world, outcome), outcome));
  });

  test.each(record.deliveries)("delivers $about", async ({ to, address, holds }) => {
    const received = {
      peer: () => world.peer.transactions,
      bridge: () => world.bridge.transactions,
      push: () => world.push.taken(address),
      mail: () => world.mail.to(address).map(({ text }) => text),
    };
    await eventually(() => expect(JSON.stringify(received[to]())).toContain(holds));
  });

  test("leaves none of the jobs that had fallen due", async () => {
    const overdue = () => database.query("SELECT kind, key FROM jobs WHERE run_at < $1", [time]);
    await eventually(async () => expect((await overdue()).rows).toEqual([]));
  });

  test.each(applying(record.writes))("takes $about", async (write) => {
    expectReply(await ask(world, write), write);
  });

  test("writes on in each room, and a sync from the old token has just that", async () => {
    const alice = userOf(record.alice);
    for (const roomId of record.rooms) {
      const sent = [
        await alice.say(roomId, "years later"),
        await alice.setState(roomId, "m.room.topic", { topic: "Later" }),
      ];
      const sync = await alice.sync({ since: record.last_sync });
      expect(timelineOf(sync, roomId).map(({ event_id }) => event_id)).toEqual(sent);
    }
  });

  test("goes on talking with the other tenant and with the peer", async () => {
    const [alice, carol] = [userOf(record.alice), userOf(record.carol)];
    const [roomId] = record.rooms;
    await arrival(carol, roomId, await alice.say(roomId, "still here"));
    await arrival(alice, roomId, await carol.say(roomId, "so am I"));
    const room = world.peer.rooms.get(record.peer_room);
    await world.peer.received(room, await alice.say(room.roomId, "still here"));
    const answer = room.say("so am I");
    await world.peer.send(alice.server, [answer]);
    await arrival(alice, room.roomId, answer.eventId);
  });

  test("makes a new room, file and tenant beside the old", async () => {
    const alice = userOf(record.alice);
    const roomId = await alice.createRoom({ name: "New" });
    expect(await alice.get(path`/rooms/${roomId}/state/m.room.name`)).toEqual({ name: "New" });
    expect((await download(alice, await upload(alice, "a new file"))).body).toBe("a new file");
    const name = newServerName();
    await world.operator.put(`/tenants/${name}`, {});
    const { tenants } = await world.operator.get("/tenants");
    expect(tenants.map(({ server_name }) => server_name)).toEqual(
      expect.arrayContaining([FIRST, SECOND, name]),
    );
  });

  test("stops cleanly, having logged no warning", async () => {
    expectCleanEnd(await world.stop());
  });
}
