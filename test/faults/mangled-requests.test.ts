import { createHash } from "node:crypto";
import { isServerName } from "@insula/protocol";
import { SERVICE_NAMES } from "../../packages/cli/src/services.ts";
import { useProvider } from "../e2e/sign-on/provider.ts";
import { registerAdmin, SHARED_SECRET } from "../support/accounts.ts";
import { useBridge } from "../support/bridge.ts";
import { useMailServer, useSmsGateway } from "../support/gateways.ts";
import { describeReply } from "../support/http.ts";
import { path, START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { clientWays } from "../support/mangling/clients.ts";
import { declaredRoutes } from "../support/mangling/declared.ts";
import { federationWays, scriptPeer } from "../support/mangling/federation.ts";
import { furnishAccount, furnishRoom } from "../support/mangling/fixtures.ts";
import { identityWays } from "../support/mangling/identity.ts";
import { BAD_TEXTS, forgeries, manglings, wrappingManglings } from "../support/mangling/mangle.ts";
import { OPERATOR_ROUTES, operatorWays } from "../support/mangling/operator.ts";
import { fieldsOf } from "../support/mangling/samples.ts";
import { onWire } from "../support/mangling/wire.ts";
import { picture as drawing } from "../support/media.ts";
import { Peer } from "../support/peer.ts";

const SEED = process.env.INSULA_MANGLE_SEED ?? "1";
const CASES = Number(process.env.INSULA_MANGLE_CASES ?? 10);
const ONLY = new RegExp(process.env.INSULA_MANGLE_ONLY ?? "");

/** Every other endpoint must accept a request, or its mangled ones might all be refused at the door. */
const NEVER_ACCEPTING = [
  // It stands for the kinds of query that the server does not know.
  "GET /_matrix/federation/v1/query/:queryType",
  // These need a link that the server has signed, or a browser that is part of the way through signing in.
  ...[
    "consent",
    "unsubscribe",
    "sso/callback",
    "account/sign-up/steps",
    "account/reset-password/steps",
  ].flatMap((page) => [`GET /_matrix/${page}`, `POST /_matrix/${page}`]),
];

const TOKEN_FIELDS = ["since", "from", "pos", "batch", "next_batch"];

const provider = useProvider();
const [mail, sms, peer] = [useMailServer(), useSmsGateway(), new Peer()];
const bridge = useBridge("bridge", { protocols: ["a_b"] });
let deployment, world, routes;

beforeAll(async () => {
  [deployment, routes] = await Promise.all([
    startDeployment({ mode: process.env.INSULA_TEST_STACK, replicas: 1 }),
    declaredRoutes(...SERVICE_NAMES).then((declared) => [...declared, ...OPERATOR_ROUTES]),
  ]);
  scriptPeer(await peer.start());
  const server = await deployment.addServer({
    registration_shared_secret: SHARED_SECRET,
    guest_access: true,
    oauth: true,
    identity: true,
    email: mail.settings,
    sms: sms.settings,
    application_services: [bridge.registration],
    media: { unauthenticated: true, previews: { enabled: true } },
    sso: { providers: [provider.settings()] },
    turn: { uris: [`turn:${peer.name}`], shared_secret: "a_b" },
    support: { contacts: [{ email_address: "admin@a-b.test" }] },
  });
  const [alice, bob] = [await registerAdmin(server), await server.register()];
  const picture = await drawing(64, 64).png().toBuffer();
  const account = await furnishAccount(server, alice, bob);
  const rooms = [await furnishRoom(server, alice, bob, "shared")];
  world = { server, peer, mail, sms, bridge, alice, bob, picture, account, rooms };
  await furnishPages(world);
}, START_TIMEOUT_MS);

afterAll(async () => {
  peer.stop();
  // This fails if anything was logged as an error, as a fault in one event of a transaction is.
  await deployment?.stop();
});

/** Enough of everything for a first page to give a token for the next. */
async function furnishPages({ alice, rooms: [{ roomId, eventId }] }) {
  for (const root of [eventId, eventId, await alice.say(roomId, "a_b")])
    await alice.send(roomId, {
      msgtype: "m.text",
      body: "a_b",
      "m.relates_to": { rel_type: "m.thread", event_id: root },
      "m.relationship": { rel_type: "m.reference", event_id: root },
    });
}

function answerOfBridge(target) {
  if (target.includes("/thirdparty/protocol/"))
    return {
      user_fields: [],
      location_fields: [],
      icon: world.account.avatar_url,
      field_types: {},
      instances: [],
    };
  const found = { protocol: "a_b", fields: {}, userid: world.bob.userId, alias: world.rooms[0].alias };
  return target.includes("/thirdparty/") ? [found] : {};
}

const nameOf = ({ method, path }) => `${method} ${path}`;
const digest = (text) => createHash("sha256").update(text).digest();

/** The same for a seed, whatever other routes there are. */
function pick(cases, count, name) {
  if (count >= cases.length) return cases;
  const ranked = cases.map((make, index) => ({
    make,
    rank: digest(`${SEED} ${name} ${index}`).readUInt32BE(),
  }));
  return ranked
    .toSorted((a, b) => a.rank - b.rank)
    .slice(0, count)
    .map(({ make }) => make);
}

/** Each way has `valid` requests and can `send` them. It may have `more` to mangle, and need them sent `inTurn`. */
function waysToCall(route) {
  if (route.path.startsWith("/_insula/")) return operatorWays(world, route);
  if (route.path.startsWith("/_matrix/identity/")) return identityWays(world, route);
  return /^\/_matrix\/(federation|key)\//.test(route.path)
    ? federationWays(world, route)
    : clientWays(world, route);
}

/** The next page after `reply`, with the token as it was given and as it might be forged. */
function continuations(route, request, reply) {
  const { next_batch, next_token, pos, end, next } =
    reply?.body?.search_categories?.room_events ?? reply?.body ?? {};
  const token = next_batch ?? next_token ?? pos ?? end ?? next;
  if (token === undefined) return [];
  const [inQuery, inBody] = [route.query, route.body].map((schema) =>
    fieldsOf(schema).find((name) => TOKEN_FIELDS.includes(name)),
  );
  if (!(inQuery ?? inBody)) return [];
  const [part, name] = inQuery ? ["query", inQuery] : ["body", inBody];
  return [String(token), ...forgeries(String(token))].map((each) => () => ({
    ...request,
    [part]: { ...request[part], [name]: each },
  }));
}

async function exercise(route, way, count, tally) {
  const seen = new Set();
  async function attempt(request) {
    const { method, target, body = "", headers } = onWire(route, request);
    const key = digest(
      `${method} ${target} ${JSON.stringify(headers)} ${request.at} ${body.toString("latin1")}`,
    ).toString("hex");
    if (seen.has(key)) return undefined;
    seen.add(key);
    tally.requests++;
    const fault = (what) =>
      void tally.faults.push(
        `${method} ${target.slice(0, 250)} ${JSON.stringify(headers)?.slice(0, 40) ?? ""} ${String(body).slice(0, 700)}: ${what}`,
      );
    try {
      const reply = await way.send(request);
      if (reply.status >= 500) fault(describeReply(reply));
      if (reply.status < 400 && !reply.isRefused) way.hasAccepted = true;
      return reply;
    } catch (error) {
      return fault(error.message);
    }
  }
  async function attemptAll(cases) {
    const step = way.inTurn ? 1 : 8;
    for (let from = 0; from < cases.length; from += step)
      await Promise.all(cases.slice(from, from + step).map((make) => attempt(make())));
  }

  const cases = [
    ...way.valid.flatMap(manglings),
    ...wrappingManglings(way.valid[0], route.method),
    ...(way.more ?? []),
  ];
  await attemptAll(pick(cases, count, nameOf(route)));
  // These come last, as they may leave the room or delete what the others name.
  for (const request of way.valid.toReversed()) {
    seen.clear();
    const reply = await attempt(request);
    const more = continuations(route, request, reply);
    await attemptAll([...more.slice(0, 1), ...pick(more.slice(1), count, nameOf(route))]);
  }
}

test("no mangled text can be taken for a server name or a URL", () => {
  expect(BAD_TEXTS.filter((text) => isServerName(text) || URL.canParse(text))).toEqual([]);
});

test("no two endpoints have the same method and path", () => {
  const names = routes.map((route) => nameOf(route).replaceAll(/:\w+/g, ":"));
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
});

test(
  "every endpoint accepts a valid request, and no mangled one gets a 5xx, hangs, or spoils what is read later",
  async () => {
    const tally = { requests: 0, faults: [] };
    const refusing = [];
    bridge.answer = ({ path }) => [200, answerOfBridge(path)];
    const using = (...methods) =>
      routes.filter((route) => methods.includes(route.method) && ONLY.test(nameOf(route)));
    const chosen = [...using("PUT", "POST"), ...using("GET"), ...using("DELETE")];
    for (const route of chosen) {
      let ways = await waysToCall(route);
      for (const way of ways) await exercise(route, way, Math.ceil(CASES / Math.sqrt(ways.length)), tally);
      if (ways.length === 1 && !ways[0].hasAccepted) {
        // A mangled request may have spent what a valid one needs, such as a nonce or a guess at a code.
        ways = await waysToCall(route);
        for (const way of ways) await exercise(route, way, 0, tally);
      }
      if (ways.some((way) => !way.hasAccepted)) refusing.push(nameOf(route));
    }
    if (process.env.INSULA_MANGLE_CASES)
      process.stdout.write(`${tally.requests} requests to ${chosen.length} endpoints\n`);
    expect(tally.faults.slice(0, 20)).toEqual([]);
    expect(refusing.filter((name) => !NEVER_ACCEPTING.includes(name))).toEqual([]);

    const { alice, bob, rooms } = world;
    for (const user of [alice, bob]) await user.sync();
    await bob.get("/publicRooms");
    const joined = (await bob.get("/joined_rooms")).joined_rooms;
    for (const { roomId } of rooms.filter((room) => !room.isDoomed && joined.includes(room.roomId))) {
      await bob.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 1000 });
      await bob.get(path`/_matrix/client/v1/rooms/${roomId}/hierarchy`);
      await bob.get(path`/_matrix/client/v1/rooms/${roomId}/threads`);
    }
  },
  240_000 + Math.min(CASES, 2000) * 2000,
);
