import { createHash } from "node:crypto";
import { isJsonObject, isServerName, stringifyJson } from "@insula/protocol";
import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { describeReply, send } from "../../support/http.ts";
import { path, useServer } from "../../support/index.ts";
import { declaredRoutes } from "./mangling/declared.ts";
import { furnishAccount, furnishRoom, furnishRoute, variants } from "./mangling/fixtures.ts";
import { BAD_TEXTS, manglings } from "./mangling/mangle.ts";
import { sampleRequests } from "./mangling/samples.ts";

const SEED = process.env.INSULA_MANGLE_SEED ?? "1";
const CASES = Number(process.env.INSULA_MANGLE_CASES ?? 20);
const PATIENCE_MS = 15_000;

const server = useServer({
  registration_shared_secret: SHARED_SECRET,
  guest_access: true,
  oauth: true,
  identity: true,
});

/** The same for a seed, whatever other routes there are. */
function pick(cases, name) {
  const rank = (index) => createHash("sha256").update(`${SEED} ${name} ${index}`).digest().readUInt32BE();
  const ranked = cases
    .map((make, index) => ({ make, rank: rank(index) }))
    .toSorted((a, b) => a.rank - b.rank);
  return ranked.slice(0, CASES).map(({ make }) => make());
}

function inUrl(value) {
  const text = isJsonObject(value) ? stringifyJson(value) : String(value);
  return text.split("\ud800").map(encodeURIComponent).join("%ed%a0%80");
}

let transactions = 0;

/** Gives the status, or else what went wrong. */
async function call(route, { params, query, body }, token) {
  const fill = (_, name) => inUrl(params[name]) + (name === "txnId" ? transactions++ : "");
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().flatMap((value) => (value === undefined ? [] : `${name}=${inUrl(value)}`)),
  );
  const target = `${route.path.replaceAll(/[:*](\w+)/g, fill)}?${pairs.join("&")}`;
  const text = body === undefined ? undefined : stringifyJson(body);
  const fault = (what) => `${route.method} ${target.slice(0, 300)} ${text?.slice(0, 400)}: ${what}`;
  try {
    const reply = await send(server.url, route.method, target, {
      token,
      body: text,
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    return reply.status >= 500 ? fault(describeReply(reply)) : reply.status;
  } catch (error) {
    return fault(error.message);
  }
}

test("no mangled text can be taken for a server name or a URL", () => {
  expect(BAD_TEXTS.filter((text) => isServerName(text) || URL.canParse(text))).toEqual([]);
});

test(
  "no mangled request to any endpoint gets a 5xx, hangs, or spoils what is read later",
  async () => {
    const routes = await declaredRoutes("client-api", "media");
    const [alice, bob] = [await registerAdmin(server), await server.register()];
    const [bystander, subject] = [await server.register(), await server.register()];
    const account = await furnishAccount(server, alice, bob);
    const rooms = [await furnishRoom(server, alice, bob, "shared")];
    const faults = [];
    const reached = new Set();

    async function exercise(route) {
      const endsSession = /\/logout/.test(route.path);
      const changesRoom = route.method !== "GET" && /\/(rooms|join|knock|directory)\//.test(route.path);
      const room = changesRoom ? await furnishRoom(server, alice, bob, `room${rooms.length}`) : rooms[0];
      // A room that is being deleted in the background may go at any moment.
      if (changesRoom) rooms.push({ ...room, isDoomed: route.path.endsWith("/v2/rooms/:roomId") });
      const known = {
        ...account,
        ...room,
        ...(await furnishRoute(route, alice, route.path.startsWith("/_synapse/") ? subject : bystander)),
        keyOf: { ...account.keyOf, rooms: room.roomId },
      };
      const valid = variants(route, known).flatMap((variant) =>
        sampleRequests(route, { ...known, ...variant }),
      );
      const mangled = pick(valid.flatMap(manglings), route.method + route.path);
      const { token } = endsSession ? await server.register() : alice;
      const outcomes = [];
      for (let from = 0; from < mangled.length; from += 8)
        outcomes.push(
          ...(await Promise.all(mangled.slice(from, from + 8).map((each) => call(route, each, token)))),
        );
      // These come last, as they may leave the room or delete what the others name.
      for (const request of valid) outcomes.push(await call(route, request, token));
      faults.push(...outcomes.filter((outcome) => typeof outcome === "string").slice(0, 5));
      if (outcomes.includes(200)) reached.add(route);
    }

    const using = (...methods) => routes.filter(({ method }) => methods.includes(method));
    for (const route of [...using("PUT", "POST"), ...using("GET"), ...using("DELETE")]) await exercise(route);
    expect(faults).toEqual([]);
    // Refusing everything at the door would pass too, and prove nothing.
    expect(reached.size).toBeGreaterThan(routes.length / 2);

    for (const user of [alice, bob]) await user.sync();
    await bob.get("/publicRooms");
    const joined = (await bob.get("/joined_rooms")).joined_rooms;
    for (const { roomId } of rooms.filter((room) => !room.isDoomed && joined.includes(room.roomId))) {
      await bob.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 1000 });
      await bob.get(path`/_matrix/client/v1/rooms/${roomId}/hierarchy`);
      await bob.get(path`/_matrix/client/v1/rooms/${roomId}/threads`);
    }
  },
  120_000 + CASES * 2000,
);
