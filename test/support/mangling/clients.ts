// How a client, an administrator, a bridge or a browser calls each endpoint.
import { randomUUID } from "node:crypto";
import { passwordAuth, signedRegistration, submitForm } from "../accounts.ts";
import { path } from "../http.ts";
import { identityAccount } from "../identity.ts";
import { furnishRoom, furnishRoute, variants } from "./fixtures.ts";
import { sampleRequests } from "./samples.ts";
import { syncVariants } from "./sync.ts";
import { bearer, deliver } from "./wire.ts";

const ADMIN = "/_synapse/admin";
const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
const DEHYDRATED = "/_matrix/client/unstable/org.matrix.msc3814.v1/dehydrated_device";

export const PHONE = "+447700900123";
export const newAddress = () => `${randomUUID()}@a-b.test`;

/** A new user, who makes the request about themselves and knows their password. */
async function selfService({ server }) {
  const user = await server.register();
  const { deviceId } = await user.login();
  const { userId, token, password } = user;
  return { token, userId, deviceId, devices: deviceId, new_password: password, auth: passwordAuth(user) };
}

async function emailSession({ server, mail }) {
  const [email, client_secret] = [newAddress(), "a_b"];
  const body = { email, client_secret, send_attempt: 1 };
  const { sid } = await server.ok("POST", "/account/3pid/email/requestToken", { body });
  const link = mail.lastLinkTo(email);
  return { sid, client_secret, link, query: Object.fromEntries(new URL(link).searchParams) };
}

async function bindable({ server, mail }) {
  const user = await server.register();
  const [account, address] = [await identityAccount(server, user, mail), newAddress()];
  return { token: user.token, address, ...account.credentials, ...(await account.validate(address)) };
}

async function oauthClient({ server }, _known, route) {
  const uri = `https://${server.name}/`;
  const metadata = {
    client_uri: uri,
    redirect_uris: [uri],
    grant_types: ["authorization_code", "refresh_token", DEVICE_GRANT],
  };
  const { client_id } = (await server.request("POST", "/_matrix/oauth2/register", { body: metadata })).body;
  const asked = { client_id, scope: "urn:matrix:client:api:* urn:matrix:client:device:a_b" };
  const body = new URLSearchParams(asked).toString();
  const { device_code, user_code } = await server.ok("POST", "/_matrix/oauth2/device", { body });
  if (!route.path.endsWith("/token")) {
    const challenge = {
      response_type: "code",
      code_challenge: "_".repeat(43),
      code_challenge_method: "S256",
    };
    const query = { ...asked, ...challenge, redirect_uri: uri, state: "a_b", user_code };
    return { query, forms: [{ ...asked, token: "a_b", decision: "allow" }] };
  }
  const user = await server.register();
  const { csrf, cookie } = await browserOf(server, user);
  const approval = new URLSearchParams({ csrf, as: user.userId, decision: "allow" }).toString();
  await server.request("POST", "/_matrix/link", {
    query: { user_code },
    body: approval,
    headers: { cookie },
  });
  const code = { redirect_uri: uri, code: "a_b", code_verifier: "_".repeat(43) };
  return {
    forms: [
      { client_id, grant_type: DEVICE_GRANT, device_code },
      { client_id, grant_type: "authorization_code", ...code },
      { client_id, grant_type: "refresh_token", refresh_token: "a_b.a_b" },
    ],
  };
}

async function report({ bob }, { roomId, eventId, userId }, { path: route }) {
  const kind = /(\w+)_reports/.exec(route)[1];
  const about = { event: path`/rooms/${roomId}/report/${eventId}`, room: path`/rooms/${roomId}/report` };
  await bob.post(about[kind] ?? path`/users/${userId}/report`, { reason: "a_b" });
  return `${kind}_reports`;
}

/** For the routes that match: real values, by name, for what the route would otherwise not find. */
const PREPARATIONS = [
  [
    /logout/,
    async ({ server }) => ({ token: (await server.register(undefined, { password: undefined })).token }),
  ],
  [/(get_token|account\/(password|deactivate)|v3\/delete_devices)$|^DELETE \S+v3\/devices/, selfService],
  [/available$/, () => ({ username: "free" })],
  [
    /^POST \S+v3\/register$/,
    () => ({ body: { auth: { type: "m.login.dummy" }, username: "a_b", password: undefined } }),
  ],
  [
    /^POST \S+admin\/v1\/register$/,
    async ({ server }) => ({
      more: [{ wholeBody: await signedRegistration(server, { username: "signed", password: "a_b" }) }],
    }),
  ],
  [/^POST \S+v3\/login$/, ({ bob }) => ({ more: [{ wholeBody: passwordAuth(bob) }] })],
  [/sso\//, ({ server }) => ({ idpId: "corp", query: { redirectUrl: server.url, provider: "corp" } })],
  [
    /fallback\/web/,
    async ({ bob }) => {
      const { session } = (await bob.request("POST", "/delete_devices", { body: { devices: [] } })).body;
      return {
        params: { type: "m.login.password" },
        query: { session },
        forms: [{ user: bob.userId, password: bob.password }],
      };
    },
  ],
  [
    /v3\/search$/,
    () => ({
      more: ["rank", "recent"].map((order_by) => ({
        wholeBody: {
          search_categories: { room_events: { search_term: "a_b", order_by, filter: { limit: 1 } } },
        },
      })),
    }),
  ],
  [/account\/$/, () => ({ query: { action: "org.matrix.profile" } })],
  [
    /signatures\/upload/,
    ({ alice: { userId: user_id, deviceId: device_id } }) => ({
      wholeBody: {
        [user_id]: {
          [device_id]: {
            user_id,
            device_id,
            algorithms: [],
            keys: {},
            signatures: { [user_id]: { "a:_": "a_b" } },
          },
        },
      },
    }),
  ],
  [/^PUT \S+room_keys\/version/, () => ({ body: { algorithm: "a_b" } })],
  [/pushers\/set/, ({ server }) => ({ kind: "http", url: `${server.url}/_matrix/push/v1/notify` })],
  [/^GET \/_synapse(?!.*messages$)/, () => ({ from: "1" })],
  // With nothing after its token, it would rightly wait for as long as it is asked to.
  [/v3\/events$/, () => ({ query: { from: "t1" } })],
  [
    /hierarchy$/,
    async ({ server, alice }, { roomId }) => {
      const child = { type: "m.space.child", state_key: roomId, content: { via: [server.name] } };
      const space = await alice.createRoom({ creation_content: { type: "m.space" }, initial_state: [child] });
      return { roomId: space, query: { suggested_only: false } };
    },
  ],
  [
    /refresh$/,
    async ({ server, bob }) =>
      server
        .ok("POST", "/login", { body: passwordAuth(bob, { refresh_token: true }) })
        .then(({ refresh_token }) => ({ refresh_token })),
  ],
  [
    /registration_tokens\/:token/,
    async ({ alice }) => ({
      params: { token: (await alice.post(`${ADMIN}/v1/registration_tokens/new`)).token },
    }),
  ],
  [/requestToken$/, () => ({ email: newAddress(), country: "GB", phone_number: PHONE })],
  [/_matrix\/validate\/email/, emailSession],
  [
    /_matrix\/validate\/msisdn/,
    async ({ server, sms }) => {
      const body = { client_secret: randomUUID(), send_attempt: 1, country: "GB", phone_number: PHONE };
      const { sid } = await server.ok("POST", "/account/3pid/msisdn/requestToken", { body });
      return { wholeBody: { sid, client_secret: body.client_secret, token: sms.lastCodeTo(PHONE) } };
    },
  ],
  [
    /password\/\w+\/requestToken|reset-password$/,
    async (world) => {
      if (world.forgetful === undefined) {
        world.forgetful = { email: newAddress(), address: "447700900456", phone_number: "+447700900456" };
        const { email, address } = world.forgetful;
        const threepids = [
          { medium: "email", address: email },
          { medium: "msisdn", address },
        ];
        await world.alice.request("PUT", `${ADMIN}/v2/users/@forgetful:${world.server.name}`, {
          body: { threepids },
        });
      }
      return world.forgetful;
    },
  ],
  [
    /3pid\/add$/,
    async (world) => {
      const { link, sid, client_secret } = await emailSession(world);
      await submitForm(world.server, link);
      return { ...(await selfService(world)), sid, client_secret };
    },
  ],
  [/account\/3pid(\/bind|\/unbind|\/delete)?$/, bindable],
  [/oauth2\/(authorize|device|token|revoke)|_matrix\/link/, oauthClient],
  [
    /admin\/v2\/users\/:userId\/devices\/|threepid|auth_providers/,
    async ({ alice }, { userId }) => {
      const [address, external] = [newAddress(), { auth_provider: "corp", external_id: randomUUID() }];
      const user = path`/v2/users/${userId}`;
      await alice.put(ADMIN + user, { threepids: [{ medium: "email", address }], external_ids: [external] });
      await alice.request("POST", `${ADMIN}${user}/devices`, { body: { device_id: "a_b" } });
      return { deviceId: "a_b", address, ...external };
    },
  ],
  [
    /admin\/v1\/(join|send_server_notice)|make_room_admin/,
    async ({ server }) => ({ user_id: (await server.register()).userId }),
  ],
  [/send_server_notice/, () => ({ body: { content: { msgtype: "m.text", body: "a_b" } } })],
  [
    /redact_status/,
    async ({ alice }, { userId }) => ({
      taskId: (await alice.post(ADMIN + path`/v1/user/${userId}/redact`, { rooms: [] })).redact_id,
    }),
  ],
  [
    /delete_status/,
    async ({ alice }) => {
      const roomId = await alice.createRoom();
      return { roomId, taskId: (await alice.delete(ADMIN + path`/v2/rooms/${roomId}`, {})).delete_id };
    },
  ],
  [
    /purge_history_status/,
    async ({ alice }) => {
      const roomId = await alice.createRoom();
      const purge = ADMIN + path`/v1/purge_history/${roomId}/${await alice.say(roomId, "a_b")}`;
      return { taskId: (await alice.post(purge)).purge_id };
    },
  ],
  [
    /_reports\/:reportId/,
    async (world, known, route) => {
      const list = await report(world, known, route);
      return { reportId: String((await world.alice.get(`${ADMIN}/v1/${list}`))[list][0].id) };
    },
  ],
  [
    /:mediaId/,
    async ({ alice, picture }, _, { method }) => {
      const [target, body] = method === "PUT" ? ["v1/create", {}] : ["v3/upload", picture];
      return { mediaId: (await alice.post(`/_matrix/media/${target}`, body)).content_uri.split("/").at(-1) };
    },
  ],
  [/media\/.*delete$|purge_media_cache/, () => ({ query: { before_ts: 1_000_000_000_000 } })],
  [/preview_url/, ({ server }) => ({ url: `${server.url}/_matrix/static/client/login/` })],
  [
    /^(GET|POST|DELETE) \S+dehydrated_device/,
    async ({ alice }) => {
      const device_id = randomUUID();
      const device_keys = { user_id: alice.userId, device_id, algorithms: [], keys: {}, signatures: {} };
      await alice.put(DEHYDRATED, { device_id, device_keys, device_data: { algorithm: "a_b" } });
      return { deviceId: device_id };
    },
  ],
  [
    /^GET \S+room_keys\/keys/,
    async ({ alice }, { roomId, version }) => {
      const key = { first_message_index: 0, forwarded_count: 0, is_verified: true, session_data: {} };
      await alice.put(path`/room_keys/keys/${roomId}/a_b`, key, { version });
    },
  ],
  [
    /^GET \S+account_data/,
    async ({ alice }, { userId, roomId, type }) => {
      for (const room of ["", path`/rooms/${roomId}`])
        await alice.put(`${path`/user/${userId}`}${room}/account_data/${type}`);
    },
  ],
  [
    /pushrules\/global\//,
    async ({ alice }) => {
      await alice.put("/pushrules/global/override/a_b", { actions: [] });
    },
  ],
  [
    /^GET \S+:key$/,
    async ({ alice }) => {
      await alice.put(path`/profile/${alice.userId}/a_b`, { a_b: 1 });
    },
  ],
  [/^PUT \S+directory\/room/, ({ server }) => ({ alias: `#a_b:${server.name}` })],
  [
    /\/knock\//,
    async ({ bob }) => ({
      room: await bob.createRoom({
        initial_state: [{ type: "m.room.join_rules", content: { join_rule: "knock" } }],
      }),
    }),
  ],
  [
    /^GET \S+subscription$/,
    async ({ alice }, { roomId, eventId }, route) => {
      await alice.put(route.path.replace(":roomId", roomId).replace(":eventId", eventId));
    },
  ],
  [
    /forget$/,
    async ({ alice }, { roomId }) => {
      await alice.leave(roomId);
    },
  ],
  [
    /unban$/,
    async ({ alice, bob }, { roomId }) => {
      await alice.post(path`/rooms/${roomId}/ban`, { user_id: bob.userId });
    },
  ],
  [
    /:delayId/,
    async ({ alice }, { roomId }) => {
      const target = path`/rooms/${roomId}/delayed_event/a_b/${randomUUID()}`;
      return { delayId: (await alice.put(target, { delay_ms: 3_600_000, content: {} })).delay_id };
    },
  ],
  [/appservice/, ({ bridge }) => ({ token: bridge.token, serviceId: bridge.id })],
  [/thirdparty/, ({ bob }) => ({ userid: bob.userId })],
];

/** A signed-in browser's cookies, and the token that the server's forms give it. */
async function browserOf(server, user) {
  const page = await server.request("GET", "/_matrix/account/sign-in");
  const csrf = /name="csrf" value="([^"]+)"/.exec(page.body)[1];
  const cookiesOf = ({ headers }) => headers["set-cookie"].map((cookie) => cookie.split(";")[0]);
  const body = new URLSearchParams({ csrf, user: user.userId, password: user.password }).toString();
  const headers = { cookie: cookiesOf(page).join("; ") };
  const signedIn = await server.request("POST", "/_matrix/account/sign-in", { body, headers });
  return { csrf, cookie: [...cookiesOf(page), ...cookiesOf(signedIn)].join("; ") };
}

/** Pages and OAuth's endpoints read their own input, so they declare none. */
export async function pageWays(world, route, known, valid) {
  const { server } = world;
  const user = route.method === "POST" ? await server.register() : world.bob;
  const { csrf, cookie } = await (user === world.bob
    ? (world.browser ??= browserOf(server, user))
    : browserOf(server, user));
  const secret = { password: user.password, again: user.password };
  const forms = known.forms ?? [
    { user: route.path.includes("sign-up") ? randomUUID() : user.userId, ...secret, user_id: user.userId },
    { ...secret, name: "a_b", address: newAddress(), medium: "email", code: "a_b", sign_out: "a_b" },
  ];
  const query = { ...valid[0].query, ...known.query };
  const requests =
    route.method === "POST" && !route.path.endsWith("/register")
      ? forms.map((form) => ({ params: valid[0].params, query, form: { csrf, as: user.userId, ...form } }))
      : [{ ...valid[0], query }];
  return [{ valid: requests, send: (request) => deliver(server.url, route, request, () => ({ cookie })) }];
}

export async function clientWays(world, route) {
  const { server, alice, bob, rooms, account } = world;
  const changesRoom =
    route.method !== "GET" && /\/(rooms?|join|knock|directory|purge_history)\//.test(route.path);
  const room = changesRoom ? await furnishRoom(server, alice, bob, `room${rooms.length}`) : rooms[0];
  // A room that is being deleted in the background may go at any moment.
  if (changesRoom) rooms.push({ ...room, isDoomed: route.path.endsWith("/v2/rooms/:roomId") });
  const isAboutSomeone = /\/admin\/|\/invite$/.test(route.path);
  const known = {
    ...account,
    ...room,
    ...(await furnishRoute(
      route,
      alice,
      isAboutSomeone ? await server.register(undefined, { password: undefined }) : bob,
    )),
    keyOf: { ...account.keyOf, rooms: room.roomId },
  };
  for (const [pattern, prepare] of PREPARATIONS)
    if (pattern.test(`${route.method} ${route.path}`))
      Object.assign(known, await prepare(world, known, route));

  const { token = alice.token, params, ...values } = known;
  const valid = [...(syncVariants(route, known) ?? variants(route, known)), ...(known.more ?? [])]
    .flatMap((variant) => sampleRequests(route, { ...values, ...variant }))
    .map((request) => ({ ...request, params: { ...request.params, ...params } }));
  const isPage = route.auth === "none" && !route.query && !route.body && !route.path.includes("/directory/");
  if (isPage && /_matrix\/(?!client\/(?!v3\/(auth|login\/sso)))/.test(route.path))
    return pageWays(world, route, known, valid);
  return [{ valid, send: (request) => deliver(server.url, route, request, bearer(token)) }];
}
