import { useServer } from "../../support/index.ts";

const one = useServer();
const other = useServer();

test("two tenants each have an @alice, and neither's token works on the other", async () => {
  const [first, second] = [await one.register("alice"), await other.register("alice")];
  expect(await first.get("/account/whoami")).toMatchObject({ user_id: `@alice:${one.name}` });
  expect(await second.get("/account/whoami")).toMatchObject({ user_id: `@alice:${other.name}` });

  expect(await other.request("GET", "/account/whoami", { token: first.token })).toBeError(
    401,
    "M_UNKNOWN_TOKEN",
  );
  expect(await one.request("GET", "/account/whoami", { token: second.token })).toBeError(
    401,
    "M_UNKNOWN_TOKEN",
  );
});

test("a changed setting holds at once on every replica, and only for its tenant", async () => {
  await one.configure({ registration: "closed" });
  for (const username of ["bob", "carol"]) {
    const body = { username, password: "a long password", auth: { type: "m.login.dummy" } };
    expect(await one.request("POST", "/register", { body })).toBeError(403, "M_FORBIDDEN");
    await other.register(username);
  }
});
