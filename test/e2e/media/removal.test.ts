import { passwordAuth, registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { queryDatabase } from "../../support/database.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import {
  download,
  picture,
  reserve,
  tenantIdOf,
  thumbnail,
  upload,
  UPLOAD,
  watchFiles,
} from "../../support/media.ts";

const DAY_MS = 24 * 60 * 60_000;
const V1 = "/_synapse/admin/v1";

const settings = { registration_shared_secret: SHARED_SECRET };
const server = useServer(settings);
const other = useServer(settings);
let admin, stranger, files, png;

beforeAll(async () => {
  [admin, stranger] = [await registerAdmin(server), await registerAdmin(other)];
  files = await watchFiles(server);
  png = await picture(64, 64).png().toBuffer();
});

const idOf = (media) => media.split("/")[1];
const statuses = (...all) => Promise.all(all.map(async (media) => (await download(admin, media)).status));
const isStored = async (media) => (await admin.request("GET", `${V1}/media/${media}`)).status === 200;
const stored = (...all) => Promise.all(all.map(isStored));

/** As if they had last been used that long ago. */
async function age(days, ...all) {
  const change = "UPDATE media SET used_at = used_at - $1 WHERE tenant_id = $2 AND media_id = ANY ($3)";
  await queryDatabase(server, change, [days * DAY_MS, await tenantIdOf(server), all.map(idOf)]);
}

async function cached(body) {
  const media = await upload(stranger, body);
  expect(await statuses(media)).toEqual([200]);
  return media;
}

// Whatever a test removes must leave the folder and the running totals too.
afterEach(async () => {
  const tenantId = await tenantIdOf(server);
  await eventually(async () => {
    const rows = await queryDatabase(server, "SELECT * FROM media WHERE tenant_id = $1", [tenantId]);
    const paths = rows.map(({ object }) => `${tenantId}/${object.slice(0, 2)}/${object.slice(2)}`);
    expect(await files()).toEqual(paths.toSorted());
    const recount = {};
    for (const { uploader, size } of rows) {
      for (const account of uploader ? [uploader, "uploads"] : ["cache"]) {
        const [count, bytes] = recount[account] ?? [0, 0];
        recount[account] = [count + 1, bytes + Number(size)];
      }
    }
    const totals = await queryDatabase(
      server,
      "SELECT * FROM media_usage WHERE tenant_id = $1 AND (files <> 0 OR bytes <> 0)",
      [tenantId],
    );
    expect(
      Object.fromEntries(totals.map((row) => [row.account, [Number(row.files), Number(row.bytes)]])),
    ).toEqual(recount);
  });
});

test("only an admin may use the routes, and only on their own tenant", async () => {
  const alice = await server.register();
  const media = await upload(alice, "mine");
  const roomId = await alice.createRoom();
  expect(await alice.request("DELETE", `${V1}/media/${media}`)).toBeError(403, "M_FORBIDDEN");
  expect(await stranger.request("DELETE", `${V1}/media/${media}`)).toBeError(404, "M_NOT_FOUND");
  expect(await stranger.request("POST", `${V1}/media/protect/${idOf(media)}`)).toBeError(404, "M_NOT_FOUND");
  expect(await stranger.request("GET", V1 + path`/room/${roomId}/media`)).toBeError(404, "M_NOT_FOUND");
  expect(await stranger.request("GET", V1 + path`/users/${alice.userId}/media`)).toBeError(
    400,
    "M_INVALID_PARAM",
  );
  await stranger.post(`${V1}/media/quarantine/${media}`);
  expect([(await download(stranger, media)).status, ...(await statuses(media))]).toEqual([404, 200]);
});

test("a quarantined file is served to no one, until it is released", async () => {
  const media = await upload(admin, png, "image/png");
  expect((await thumbnail(admin, media)).status).toBe(200);
  await admin.post(`${V1}/media/quarantine/${media}`);
  for (const reply of [download(admin, media), thumbnail(admin, media), download(stranger, media)])
    expect(await reply).toBeError(404, "M_NOT_FOUND");
  expect((await admin.get(`${V1}/media/${media}`)).media_info.quarantined_by).toBe(admin.userId);
  await admin.post(`${V1}/media/unquarantine/${media}`);
  expect(await statuses(media)).toEqual([200]);
});

test("a room's media is listed and quarantined, except what is protected or only mentioned", async () => {
  const alice = await server.register();
  const [file, small, sticker, mentioned] = await Promise.all(
    ["a", "b", "c", "d"].map((text) => upload(alice, text)),
  );
  const remote = await upload(stranger, "not fetched yet");
  const roomId = await alice.createRoom();
  const image = (media, info) => ({ msgtype: "m.image", body: "\0", url: `mxc://${media}`, info });
  await alice.send(roomId, image(file, { thumbnail_url: `mxc://${small}` }));
  await alice.send(roomId, image(sticker), "m.sticker");
  await alice.send(roomId, image(remote));
  await alice.say(roomId, `"url":"mxc://${mentioned}"`);

  const listed = await admin.get(V1 + path`/room/${roomId}/media`);
  expect(listed.local.toSorted()).toEqual([file, small, sticker].map((media) => `mxc://${media}`).toSorted());
  expect(listed.remote).toEqual([`mxc://${remote}`]);

  await admin.post(`${V1}/media/protect/${idOf(sticker)}`);
  expect(await admin.post(V1 + path`/room/${roomId}/media/quarantine`)).toEqual({ num_quarantined: 3 });
  expect(await statuses(file, small, remote, sticker, mentioned)).toEqual([404, 404, 404, 200, 200]);

  await admin.post(`${V1}/media/unprotect/${idOf(sticker)}`);
  expect(await admin.post(V1 + path`/user/${alice.userId}/media/quarantine`)).toEqual({ num_quarantined: 2 });
  expect(await statuses(sticker, mentioned)).toEqual([404, 404]);
});

test("a user's media is listed, counted and deleted in pages", async () => {
  const alice = await server.register("hoarder");
  await alice.put(path`/profile/${alice.userId}/displayname`, { displayname: "Große Kiste" });
  const [one, three, two] = [
    await upload(alice, "1", "a/b", "one"),
    await upload(alice, "333"),
    await upload(alice, "22"),
  ];
  const route = V1 + path`/users/${alice.userId}/media`;
  expect(await admin.get(route, { order_by: "media_length", limit: 2 })).toMatchObject({
    media: [
      {
        media_id: idOf(one),
        media_length: 1,
        media_type: "a/b",
        upload_name: "one",
        safe_from_quarantine: false,
      },
      { media_id: idOf(two), quarantined_by: null, created_ts: expect.any(Number) },
    ],
    next_token: 2,
    total: 3,
  });
  const last = await admin.get(route, { order_by: "media_length", from: 2 });
  expect(last).toEqual({ media: [expect.objectContaining({ media_id: idOf(three) })], total: 3 });
  expect(await admin.request("GET", route, { query: { order_by: "object" } })).toBeError(
    400,
    "M_INVALID_PARAM",
  );

  const statistics = (query) => admin.get(`${V1}/statistics/users/media`, query);
  const users = [{ user_id: alice.userId, displayname: "Große Kiste", media_count: 3, media_length: 6 }];
  for (const search_term of ["HOARD", "grosse"])
    expect(await statistics({ search_term })).toEqual({ users, total: 1 });
  expect(await statistics({ from_ts: Date.now() + DAY_MS })).toEqual({ users: [], total: 0 });

  const largest = await admin.delete(route, undefined, { order_by: "media_length", dir: "b", limit: 1 });
  expect(largest).toEqual({ deleted_media: [idOf(three)], total: 1 });
  expect(await statuses(one, two, three)).toEqual([200, 200, 404]);
});

test("deleting a file takes its thumbnails, and gives the quota back", async () => {
  const alice = await server.register();
  const media = await upload(alice, png, "image/png");
  await thumbnail(alice, media);
  await server.configure({ media: { user_quota_bytes: png.length } });
  expect(await alice.request("POST", UPLOAD, { body: "x" })).toBeError(403, "M_USER_LIMIT_EXCEEDED");
  const before = (await files()).length;
  expect(await admin.delete(`${V1}/media/${media}`)).toEqual({ deleted_media: [idOf(media)], total: 1 });
  expect(await thumbnail(alice, media)).toBeError(404, "M_NOT_FOUND");
  await eventually(async () => expect(await files()).toHaveLength(before - 2));
  await upload(alice, png);
  await server.configure({ media: {} });
});

test("a full tenant's admin gets a pinned notice, which deleting takes down", async () => {
  const media = await upload(stranger, Buffer.alloc(100_000));
  await other.configure({ media: { quota_bytes: 100_000 } });
  expect(await stranger.request("POST", UPLOAD, { body: "x" })).toBeError(403, "M_RESOURCE_LIMIT_EXCEEDED");
  const [roomId] = Object.keys(
    (await stranger.syncUntil((sync) => Object.keys(sync.rooms?.invite ?? {}).length)).rooms.invite,
  );
  await stranger.join(roomId);
  const pinned = async () => (await stranger.get(path`/rooms/${roomId}/state/m.room.pinned_events/`)).pinned;
  await eventually(async () => expect(await pinned()).toHaveLength(1));
  const notice = await stranger.get(path`/rooms/${roomId}/event/${(await pinned())[0]}`);
  expect(notice.content.limit_type).toBe("media_bytes");

  await stranger.delete(`${V1}/media/${media}`);
  await eventually(async () => expect(await pinned()).toEqual([]));
  await other.configure({ media: {} });
});

test.each([true, false])("deactivating with erase: %s decides whether the uploads go", async (erase) => {
  const alice = await server.register();
  const [media, pending, others] = [await upload(alice, "a"), await reserve(alice), await upload(admin, "b")];
  await alice.post("/account/deactivate", { erase, auth: passwordAuth(alice) });
  const jobs = "SELECT 1 FROM jobs WHERE kind = 'media-erasure' AND key = $1";
  await eventually(async () => expect(await queryDatabase(server, jobs, [alice.userId])).toEqual([]));
  expect(await statuses(media, `${pending}?timeout_ms=0`, others)).toEqual(
    erase ? [404, 404, 200] : [200, 504, 200],
  );
});

test("old uploads go by command or by retention, but not avatars, or what is protected, quarantined or in use", async () => {
  const alice = await server.register();
  const bodies = ["large", "a", "b", "c", "d", "e", "f"];
  const [large, old, used, avatar, roomAvatar, guarded, held] = await Promise.all(
    bodies.map((body) => upload(alice, body)),
  );
  await alice.put(path`/profile/${alice.userId}/avatar_url`, { avatar_url: `mxc://${avatar}` });
  await alice.setState(await alice.createRoom(), "m.room.avatar", { url: `mxc://${roomAvatar}` });
  await admin.post(`${V1}/media/protect/${idOf(guarded)}`);
  await admin.post(`${V1}/media/quarantine/${held}`);
  await age(10, large, old, used, avatar, roomAvatar, guarded, held);
  await download(alice, used);

  const before_ts = Date.now() - DAY_MS;
  const remove = (query) => admin.request("POST", `${V1}/media/delete`, { query });
  expect(await remove({ before_ts: Math.floor(before_ts / 1000) })).toBeError(400, "M_INVALID_PARAM");
  expect((await remove({ before_ts, size_gt: 1 })).body).toEqual({ deleted_media: [idOf(large)], total: 1 });

  await server.configure({ media: { retention_days: 5 } });
  await eventually(async () => !(await isStored(old)));
  await server.configure({ media: {} });
  expect(await stored(used, avatar, roomAvatar, guarded, held)).toEqual([true, true, true, true, true]);
  const { deleted_media } = (await remove({ before_ts, keep_profiles: false })).body;
  expect(deleted_media.toSorted()).toEqual([avatar, roomAvatar].map(idOf).toSorted());
});

test("the cache is purged by command, by age and by size, and then fetched again", async () => {
  const [purged, expired, evicted, kept] = [
    await cached("a"),
    await cached("b"),
    await cached("c"),
    await cached("d"),
  ];
  const own = await upload(admin, "e");
  await age(20, purged, own);
  await age(10, expired);
  await age(2, evicted);
  await age(1, kept);
  const reply = await admin.post(`${V1}/purge_media_cache`, undefined, {
    before_ts: Date.now() - 15 * DAY_MS,
  });
  expect([reply, await stored(purged, expired, own)]).toEqual([{ deleted: 1 }, [false, true, true]]);

  await server.configure({ media: { cache_days: 5 } });
  await eventually(async () => !(await isStored(expired)));
  expect(await stored(evicted, kept)).toEqual([true, true]);

  const usage = "SELECT bytes FROM media_usage WHERE tenant_id = $1 AND account = 'cache'";
  const [{ bytes }] = await queryDatabase(server, usage, [await tenantIdOf(server)]);
  await server.configure({ media: { cache_bytes: Number(bytes) } });
  expect(await statuses(purged)).toEqual([200]);
  await eventually(async () => !(await isStored(evicted)));
  expect(await stored(purged, kept, own)).toEqual([true, true, true]);
});

test("the cache is purged by the number of its files too, however small they are", async () => {
  await server.configure({ media: { cache_bytes: 1_000_000 } });
  const oldest = await cached("");
  await age(25, oldest);
  const cache = "tenant_id = $1 AND account = 'cache'";
  const tenantId = await tenantIdOf(server);
  const [{ files: count }] = await queryDatabase(server, `SELECT files FROM media_usage WHERE ${cache}`, [
    tenantId,
  ]);
  const pretend = (more) =>
    queryDatabase(server, `UPDATE media_usage SET files = files + $2 WHERE ${cache}`, [tenantId, more]);
  await pretend(10_000 - count);
  const newest = await cached("");
  await eventually(async () => !(await isStored(oldest)));
  await pretend(count - 10_000);
  expect(await isStored(newest)).toBe(true);
});

test("uploads and the cache expire by themselves", async () => {
  const days = 200 / DAY_MS;
  await other.configure({ media: { retention_days: days, cache_days: days } });
  const [theirs, theirFiles] = [await upload(admin, "remote"), await watchFiles(other)];
  await upload(stranger, "local");
  await download(stranger, theirs);
  await eventually(async () => expect(await theirFiles()).toEqual([]));
  const jobs = "SELECT kind FROM jobs WHERE tenant_id = $1 AND kind LIKE 'media%'";
  await eventually(async () =>
    expect(await queryDatabase(other, jobs, [await tenantIdOf(other)])).toEqual([]),
  );
});
