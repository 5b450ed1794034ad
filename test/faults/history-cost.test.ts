// Counts the pages that Postgres reads, which does not depend on how busy the machine is.
import pg from "pg";
import { DEFAULT_ROOM_VERSION } from "../../packages/protocol/src/index.ts";
import {
  eventNearDate,
  findEvent,
  findRoom,
  readTimeline,
  viewOf,
  writeNewRoom,
} from "../../packages/rooms/src/index.ts";
import { listNotifications, unreadIn } from "../../packages/rooms/src/notifications/index.ts";
import { bundleAggregations, readChildren, readThreads } from "../../packages/rooms/src/relations/index.ts";
import { roomKey, termKey } from "../../packages/rooms/src/search/entries.ts";
import { searchedRooms, searchEvents } from "../../packages/rooms/src/search/index.ts";
import { ThreadRequest, walkThread } from "../../packages/rooms/src/threading/index.ts";
import { bind } from "../../packages/store/src/query/sql.ts";
import { START_TIMEOUT_MS } from "../support/index.ts";
import { usePlatforms } from "../support/platforms.ts";
import { withServers } from "../support/servers.ts";

withServers("in a room of 100,000 events", () => {
  let database, serverName, userId, small, large;
  afterAll(() => database?.end());
  const { replica, tenantOn, deployment } = usePlatforms();

  /**
   * After the root come `size` messages, a second apart. The even ones are one thread from the root, and each
   * that is one more than a multiple of ten is alone in a thread from the one before the previous. For MSC2836
   * all are a tree in which each event has three children.
   */
  async function seed(tenant, size) {
    let root;
    const roomId = await writeNewRoom(
      tenant,
      { version: DEFAULT_ROOM_VERSION, creator: userId, content: {} },
      async (draft) => {
        await draft.append({
          type: "m.room.member",
          stateKey: userId,
          sender: userId,
          content: { membership: "join" },
        });
        root = await draft.append({
          type: "m.room.message",
          sender: userId,
          content: { msgtype: "m.text", body: "common rare" },
        });
      },
    );
    const [key, inRoom] = [(term) => termKey(tenant, term), roomKey(tenant, root.roomNid)];
    const idOf = (n) => `CASE WHEN ${n} = 0 THEN e.event_id ELSE '$' || md5(e.nid || '-' || ${n}) END`;
    await database.query(`
      CREATE TEMP TABLE seeded AS SELECT tenant_id, room_nid, n, e.nid * 1000000 + n AS nid, e.position + n AS position,
        origin_ts + 1000 * n AS origin_ts, ${idOf("n")} AS event_id, type, sender, json, ${idOf("(n - 1) / 3")} AS above,
        CASE WHEN n % 2 = 0 THEN e.event_id WHEN n % 10 = 1 AND n > 1 THEN ${idOf("(n - 2)")} END AS root_id
      FROM events e, generate_series(1, ${size}) n WHERE tenant_id = ${tenant.id} AND e.nid = ${root.nid};
      INSERT INTO events (tenant_id, outcome, nid, room_nid, position, origin_ts, event_id, type, sender, json)
      SELECT tenant_id, 0, nid, room_nid, position, origin_ts, event_id, type, sender, json FROM seeded;
      INSERT INTO relations
      SELECT tenant_id, false, room_nid, nid, position, origin_ts, root_id, event_id, 'm.thread', type, sender
      FROM seeded WHERE root_id IS NOT NULL;
      INSERT INTO threads SELECT tenant_id, count(*), room_nid, max(position), root_id
      FROM seeded WHERE root_id IS NOT NULL GROUP BY tenant_id, room_nid, root_id;
      INSERT INTO thread_edges
      SELECT tenant_id, room_nid, nid, position, origin_ts, event_id, above, sender, 'm.reference' FROM seeded;
      INSERT INTO search_entries SELECT tenant_id, 0, room_nid, position, nid, 0,
        ARRAY[${inRoom}, ${key("common")}, CASE WHEN n <= 20 THEN ${key("rare")} ELSE n END] FROM seeded;
      UPDATE log_heads SET position = position + ${size} WHERE tenant_id = ${tenant.id};
      DROP TABLE seeded`);
    await tenant.feed.reach(Infinity);
    return { roomId, rootId: root.eventId, size };
  }

  beforeAll(async () => {
    const [tenant] = await tenantOn(await replica());
    serverName = tenant.serverName;
    userId = `@alice:${serverName}`;
    database = new pg.Client(deployment().env.INSULA_DATABASE_URL);
    await database.connect();
    small = await seed(tenant, 100);
    large = await seed(tenant, 100_000);
    await database.query("VACUUM ANALYZE");
  }, START_TIMEOUT_MS);

  async function open({ roomId, rootId, size }) {
    const tenant = await (await replica()).tenants.byName(serverName);
    const room = await findRoom(tenant, roomId);
    const view = await viewOf(tenant, userId, room);
    const root = await findEvent(tenant, rootId);
    return {
      tenant,
      room,
      view,
      root,
      size,
      viewer: { userId, deviceId: "PHONE" },
      viewOf: () => view,
      ignored: new Set(["@other:a.test"]),
    };
  }

  async function pagesRead({ text, values }, mode) {
    const literals = values.map((value) => (value === null ? "NULL" : pg.escapeLiteral(value)));
    await database.query(`DEALLOCATE ALL; SET plan_cache_mode = ${mode}; PREPARE measured AS ${text}`);
    const { rows } = await database.query(
      `EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) EXECUTE measured(${literals})`,
    );
    const [{ Plan: plan }] = rows[0]["QUERY PLAN"];
    return plan["Shared Hit Blocks"] + plan["Shared Read Blocks"];
  }

  /** The most that `read` costs with cold caches, under either kind of plan. */
  async function costOf(seeded, read) {
    const reader = await open(seeded);
    const { db, id: tenantId } = reader.tenant;
    const statements = [];
    const rows = db.rows.bind(db);
    db.rows = (statement) => (statements.push(bind(statement, { tenantId })), rows(statement));
    expect((await read(reader)).length).toBeGreaterThan(0);
    const costs = [];
    for (const mode of ["force_custom_plan", "force_generic_plan"]) {
      let pages = 0;
      for (const statement of statements) pages += await pagesRead(statement, mode);
      costs.push(pages);
    }
    return Math.max(...costs);
  }

  const middle = ({ root, size }) => root.position + size / 2;
  const eventsOf = async (page) => (await page).events;
  const walk = (reader, options) =>
    eventsOf(
      walkThread(reader, reader.root, ThreadRequest.parse({ event_id: reader.root.eventId, ...options })),
    );
  const search = async ({ tenant }, text, options) => {
    const { ignored = new Set(), rooms = [large.roomId] } = options;
    const scope = await searchedRooms(tenant, userId, { rooms });
    return searchEvents(tenant, {
      text,
      fields: ["body"],
      filter: {},
      ignored,
      limit: 10,
      ...options,
      rooms: scope,
    });
  };

  test.each([
    [
      "a page of history",
      (r) =>
        eventsOf(
          readTimeline(r.tenant, r.room, { view: r.view, direction: "b", upTo: middle(r), limit: 20 }),
        ),
    ],
    [
      "a page of a thread",
      (r) => eventsOf(readChildren(r, r.root, { direction: "f", after: middle(r), limit: 20 })),
    ],
    [
      "a typed page of a thread",
      (r) => eventsOf(readChildren(r, r.root, { direction: "b", relType: "m.thread", limit: 20 })),
    ],
    ["a thread's summary", async (r) => [...(await bundleAggregations(r.tenant, [r.root], r))]],
    ["a page of threads", (r) => eventsOf(readThreads(r, { limit: 5, onlyParticipated: false }))],
    ["an unread count", async (r) => [...(await unreadIn(r.tenant, userId, [r.root]))]],
    ["a thread walk", (r) => walk(r, {})],
    [
      "a jump to a date",
      async (r) =>
        [
          await eventNearDate(r.tenant, r.room, {
            view: r.view,
            direction: "b",
            timestamp: r.root.pdu.origin_server_ts + r.size * 500,
          }),
        ].filter(Boolean),
    ],
    [
      "a search for a rare word",
      async (r) => (await search(r, "rare", { byRank: true, rooms: [r.room.roomId] })).hits,
    ],
  ])("%s reads little more than in a room of 100", async (name, read) => {
    const [few, many] = [await costOf(small, read), await costOf(large, read)];
    // Reading the room, or the long thread, takes thousands.
    expect(many).toBeLessThan(few * 1.5 + 200);
    expect(few).toBeLessThan(1000);
  });

  test("a word that is in every message is found newest first, a stretch at a time, down to the oldest", async () => {
    const reader = await open(large);
    const positionsOf = ({ hits }) => hits.map(({ event }) => event.position - reader.root.position);
    const first = await search(reader, "common", { byRank: false, limit: 2 });
    expect(positionsOf(first)).toEqual([100_000, 99_999]);
    expect(first.count).toBe(30_000);
    expect(
      positionsOf(await search(reader, "common", { byRank: false, limit: 2, from: first.next })),
    ).toEqual([99_998, 99_997]);

    const after = [0, reader.root.position + 2, 0];
    const oldest = await search(reader, "common", {
      byRank: false,
      from: { ...first.next, after: [0, first.next.floor, 0] },
    });
    expect(positionsOf(oldest)[0]).toBe(70_000);
    const last = await search(reader, "common", { byRank: false, from: { ceiling: after[1] } });
    expect([positionsOf(last), last.next]).toEqual([[2, 1, 0], undefined]);
  });

  test("a count stops at the newest 10,000 events, and an older highlight is still listed", async () => {
    const { tenant, root, size } = await open(large);
    const highlighted = root.position + size - 11_000;
    await database.query(`
      UPDATE events SET sender = '@bob:a.test', json = replace(json, '${userId}', '@bob:a.test'), verdict = CASE position
        WHEN ${highlighted} THEN '{"actions":["notify",{"set_tweak":"highlight"}]}' ELSE '{"actions":["notify"]}' END
      WHERE tenant_id = ${tenant.id} AND room_nid = ${root.roomNid} AND position >= ${highlighted}`);

    const unread = await unreadIn(tenant, userId, [root]);
    expect(unread.get(root.roomId).total).toEqual({ notifications: 10_000, highlights: 0 });
    const query = { upTo: root.position + size, limit: 10, onlyHighlights: true };
    const highlights = async (r) => (await listNotifications(r.tenant, userId, query)).notifications;
    // Recounting the room to tell whether it has been read is most of this.
    expect(await costOf(large, highlights)).toBeLessThan(5000);
  });
});
