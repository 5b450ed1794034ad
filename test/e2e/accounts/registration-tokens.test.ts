import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { eventually, useServer } from "../../support/index.ts";

const TOKENS = "/_synapse/admin/v1/registration_tokens";
const server = useServer({ registration_shared_secret: SHARED_SECRET });
let admin, alice;

beforeAll(async () => {
  [admin, alice] = [await registerAdmin(server), await server.register()];
  await server.configure({ registration: "token" });
});

const register = (auth) => server.request("POST", "/register", { body: { auth } });
const giveToken = (token) => register({ type: "m.login.registration_token", token });
const finish = ({ body }) => register({ type: "m.login.dummy", session: body.session });
const isValid = async (token) =>
  (
    await server.ok("GET", "/_matrix/client/v1/register/m.login.registration_token/validity", {
      query: { token },
    })
  ).valid;

test("the token stage can be neither skipped nor guessed", async () => {
  const skipped = await register({ type: "m.login.dummy" });
  expect(skipped).toBeError(401, "M_UNRECOGNIZED");
  expect(skipped.body.flows).toEqual([{ stages: ["m.login.registration_token", "m.login.dummy"] }]);
  expect(await giveToken("unknown")).toBeError(401, "M_UNAUTHORIZED");
  expect(await isValid("unknown")).toBe(false);
});

test("a token is not used more often than allowed, however many hold it at once", async () => {
  const { token } = await admin.post(`${TOKENS}/new`, { uses_allowed: 2, length: 20 });
  expect(token).toHaveLength(20);
  const started = await Promise.all([1, 2, 3, 4].map(() => giveToken(token)));
  expect(await admin.get(`${TOKENS}/${token}`)).toEqual({
    token,
    uses_allowed: 2,
    pending: 4,
    completed: 0,
    expiry_time: null,
  });
  const finished = await Promise.all(started.map(finish));
  expect(finished.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([200, 200, 403, 403]);
  expect(await admin.get(`${TOKENS}/${token}`)).toMatchObject({ pending: 0, completed: 2 });
  expect(await isValid(token)).toBe(false);
});

test("a token expires, and an update changes only what it names", async () => {
  await admin.post(`${TOKENS}/new`, { token: "brief", uses_allowed: 7, expiry_time: Date.now() + 1000 });
  await eventually(async () => !(await isValid("brief")));
  const listed = async (valid) =>
    (await admin.get(TOKENS, { valid })).registration_tokens.map(({ token }) => token);
  expect(await listed(false)).toContain("brief");
  expect(await listed(true)).not.toContain("brief");
  expect(await admin.put(`${TOKENS}/brief`, { expiry_time: null })).toMatchObject({
    uses_allowed: 7,
    expiry_time: null,
  });
  expect(await listed(true)).toContain("brief");
});

test("deleting a token stops registrations that have already given it", async () => {
  await admin.post(`${TOKENS}/new`, { token: "leaked" });
  const started = await giveToken("leaked");
  await admin.delete(`${TOKENS}/leaked`);
  expect(await finish(started)).toBeError(403, "M_FORBIDDEN");
  for (const method of ["GET", "PUT", "DELETE"]) {
    const body = method === "PUT" ? {} : undefined;
    expect(await admin.request(method, `${TOKENS}/leaked`, { body })).toBeError(404, "M_NOT_FOUND");
  }
});

test("bad or repeated tokens are refused", async () => {
  await admin.post(`${TOKENS}/new`, { token: "twice" });
  for (const body of [
    { token: "twice" },
    { token: "a b" },
    { length: 65 },
    { uses_allowed: -1 },
    { expiry_time: 1 },
  ]) {
    expect(await admin.request("POST", `${TOKENS}/new`, { body })).toBeError(400, "M_INVALID_PARAM");
  }
});

test("only an administrator sees or makes tokens", async () => {
  expect(await alice.request("GET", TOKENS)).toBeError(403, "M_FORBIDDEN");
  expect(await alice.request("POST", `${TOKENS}/new`, { body: {} })).toBeError(403, "M_FORBIDDEN");
  expect(await server.request("GET", TOKENS)).toBeError(401, "M_MISSING_TOKEN");
});
