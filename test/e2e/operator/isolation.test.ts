import { isJsonObject, stringifyJson } from "@insula/protocol";
import { SERVICE_NAMES } from "../../../packages/cli/src/services.ts";
import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { queryDatabase, rowsOfTenant, storageOf, tenantIdOf } from "../../support/database.ts";
import { send } from "../../support/http.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { Peer } from "../../support/peer.ts";
import { declaredRoutes } from "../../support/mangling/declared.ts";
import { furnishAccount, furnishRoom, variants } from "../../support/mangling/fixtures.ts";
import { sampleRequests } from "../../support/mangling/samples.ts";

/** In all that the owner stores, and in no request. */
const SECRET = "canary7f3a";

const peer = new Peer();
const settings = {
  registration_shared_secret: SHARED_SECRET,
  guest_access: true,
  oauth: true,
  identity: true,
};
const home = useServer({ ...settings, presence: { enabled: false } });
// Federation would rightly tell it what the other tenant tells any server.
const neighbour = useServer(async () => ({
  ...settings,
  federation: { allow: [(await peer.start()).name] },
}));
let routes, owner, intruder, known, identityToken;

afterAll(() => peer.stop());

beforeAll(async () => {
  routes = await declaredRoutes(...SERVICE_NAMES);
  [owner, intruder] = [await registerAdmin(home, "owner"), await registerAdmin(neighbour, "intruder")];
  const friend = await home.register("friend");
  const room = await furnishRoom(home, owner, friend, "hall");
  known = { ...(await furnishAccount(home, owner, friend)), ...room, ...(await storeSecrets(room.roomId)) };
  known = { ...known, event_id: known.eventId, keyOf: { ...known.keyOf, rooms: room.roomId } };
  await peer.join(home, room.roomId);
  const openId = await owner.post(path`/user/${owner.userId}/openid/request_token`, {});
  ({ token: identityToken } = await home.ok("POST", "/_matrix/identity/v2/account/register", {
    body: openId,
  }));
  // Both tenants number their rooms and events from 1, so a query that forgot the tenant would find the other's.
  await furnishRoom(neighbour, intruder, await neighbour.register("guest"), "own");
}, 60_000);

async function storeSecrets(roomId) {
  const { userId, deviceId } = owner;
  const text = `a_b ${SECRET}`;
  const message = { msgtype: "m.text", body: text };
  const eventId = await owner.send(roomId, message);
  await owner.send(roomId, { ...message, "m.relates_to": { rel_type: "m.thread", event_id: eventId } });
  await owner.setState(roomId, "m.room.name", { name: text });
  await owner.setState(roomId, "m.room.history_visibility", { history_visibility: "world_readable" });
  await owner.put(path`/profile/${userId}/displayname`, { displayname: text });
  await owner.put(path`/devices/${deviceId}`, { display_name: text });
  await owner.put(path`/user/${userId}/account_data/m.room.message`, message);
  await owner.put(path`/user/${userId}/rooms/${roomId}/account_data/m.room.message`, message);
  await owner.put(path`/user/${userId}/rooms/${roomId}/tags/${SECRET}`, {});
  await owner.put("/pushrules/global/override/a_b", { actions: [{ set_tweak: text }], conditions: [] });
  await owner.post("/_synapse/admin/v1/registration_tokens/new", { token: SECRET });
  const keys = { user_id: userId, device_id: deviceId, algorithms: [text], keys: {}, signatures: {} };
  await owner.post("/keys/upload", { device_keys: keys });
  const { version } = await owner.post("/room_keys/version", { algorithm: "a_b", auth_data: message });
  const { filter_id: filterId } = await owner.post(path`/user/${userId}/filter`, { event_fields: [text] });
  const { content_uri: uri } = await owner.post("/_matrix/media/v3/upload", text, { filename: text });
  return { eventId, version, filterId, mediaId: uri.split("/").at(-1) };
}

let transactions = 0;

/** The usual request of each way to call the route, with `ids` for its values. Gives the replies. */
async function call(server, route, ids, token) {
  const inUrl = (value) => encodeURIComponent(isJsonObject(value) ? stringifyJson(value) : value);
  const replies = [];
  for (const variant of variants(route, ids)) {
    const [, { params, query, body }] = sampleRequests(route, { ...ids, ...variant });
    const fill = (_, name) => inUrl(params[name]) + (name === "txnId" ? transactions++ : "");
    const pairs = Object.entries({ ...query, timeout: 0, timeout_ms: 0 }).flatMap(([name, values]) =>
      [values].flat().flatMap((value) => (value === undefined ? [] : `${name}=${inUrl(value)}`)),
    );
    const target = `${route.path.replaceAll(/[:*](\w+)/g, fill)}?${pairs.join("&")}`;
    const headers =
      route.auth === "server" ? { authorization: peer.sign(server, route.method, target, body) } : {};
    replies.push(
      await send(server.url, route.method, target, { token, headers, body: body && stringifyJson(body) }),
    );
  }
  return replies;
}

const nameOf = (route) => `${route.method} ${route.path}`;
const outcomes = (replies) => replies.map(({ status, body }) => `${status} ${body.errcode ?? ""}`).join();
const tellsSecret = (replies) =>
  replies.some(({ bytes, headers }) => bytes.includes(SECRET) || JSON.stringify(headers).includes(SECRET));

/** The names of the routes for which `isAtFault` holds. A few at a time. */
async function routesWhere(candidates, isAtFault) {
  const found = [];
  for (let from = 0; from < candidates.length; from += 8) {
    const some = candidates.slice(from, from + 8);
    const verdicts = await Promise.all(some.map(isAtFault));
    found.push(...some.filter((_, index) => verdicts[index]).map(nameOf));
  }
  return found;
}

function replaced(ids, replacements) {
  return JSON.parse(
    replacements.reduce((text, [from, to]) => text.replaceAll(from, to), JSON.stringify(ids)),
  );
}

/** All that the first tenant has stored, once its background work is done. */
async function storedAtHome() {
  const id = await tenantIdOf(home);
  const work = `
    SELECT FROM jobs WHERE tenant_id = $1 AND run_at < $2
    UNION ALL SELECT FROM log_cursors c JOIN log_heads h USING (tenant_id) WHERE tenant_id = $1 AND c.position < h.position`;
  await eventually(async () => (await queryDatabase(home, work, [id, Date.now()])).length === 0);
  const rows = await rowsOfTenant((await storageOf(home.deployment)).databaseUrl, id);
  // The first three are written some time after the owner's own requests. The neighbour's public keys are fetched
  // when it makes a signed call, as any server may, to the identity service that a request names.
  const { jobs, active_days, daily_usage, server_keys, server_key_documents, ...tables } = rows;
  return JSON.parse(
    JSON.stringify(tables, (key, value) => (/^last_seen|^used_at$/.test(key) ? undefined : value)),
  );
}

test("to every endpoint, another tenant's token is as good as one that was made up", async () => {
  const isIdentity = (route) => route.path.startsWith("/_matrix/identity/v2");
  const guarded = routes.filter((route) => !["none", "server"].includes(route.auth) || isIdentity(route));
  expect(guarded.length).toBeGreaterThan(150);
  const faults = await routesWhere(guarded, async (route) => {
    const real = await call(neighbour, route, known, isIdentity(route) ? identityToken : owner.token);
    if (!isIdentity(route)) return real.some(({ body }) => body.errcode !== "M_UNKNOWN_TOKEN");
    return outcomes(real) !== outcomes(await call(neighbour, route, known, "made-up"));
  });
  expect(faults).toEqual([]);
}, 60_000);

test("with another tenant's ids, an administrator or a peer learns nothing from any endpoint, and changes nothing", async () => {
  const before = await storedAtHome();
  const renamed = replaced(known, [[home.name, neighbour.name]]);
  const names = [
    known.roomId,
    known.eventId,
    known.mediaId,
    known.filterId,
    known.deviceId,
    "@owner",
    "@friend",
    "#hall",
  ];
  const unlike = (id) => id.slice(0, 1) + id.slice(1).split("").toReversed().join("");
  const madeUp = (ids) =>
    replaced(
      ids,
      names.map((id) => [id, unlike(id)]),
    );

  const faults = [];
  const endsSession = (route) => /\/logout/.test(route.path);
  const [reads, writes] = [true, false].map((wanted) =>
    routes.filter(({ method }) => (method === "GET") === wanted),
  );
  for (const [some, ids] of [
    [writes, known],
    [reads, known],
    [writes, renamed],
    [reads, renamed],
  ]) {
    const found = await routesWhere(some, async (route) => {
      const { token } = endsSession(route)
        ? await neighbour.register(undefined, { password: undefined })
        : intruder;
      const real = await call(neighbour, route, ids, token);
      if (tellsSecret(real)) return true;
      // Nor may it learn that an id exists. Only a request that changes nothing can be compared with a second.
      return (
        route.method === "GET" &&
        outcomes(real) !== outcomes(await call(neighbour, route, madeUp(ids), token))
      );
    });
    faults.push(...found);
  }
  expect(faults).toEqual([]);
  expect((await intruder.get("/account/whoami")).user_id).toBe(intruder.userId);
  expect(await storedAtHome()).toEqual(before);
}, 120_000);

test("the same requests do give the secret to its owner, and to a peer in the room", async () => {
  const reading = routes.filter(
    ({ method, path }) => method === "GET" || /(search|query|publicRooms)$/.test(path),
  );
  const telling = await routesWhere(reading, async (route) =>
    tellsSecret(await call(home, route, known, owner.token)),
  );
  expect(telling.length).toBeGreaterThan(30);
  expect(telling.filter((name) => name.includes("/federation/")).length).toBeGreaterThan(2);
}, 60_000);
