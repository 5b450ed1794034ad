import { queryDatabase } from "../../support/database.ts";
import { path, useServer } from "../../support/index.ts";

const server = useServer();

const rule = (kind, id) => path`/pushrules/global/${kind}/${id}`;
const idsOf = async (user, kind) => (await user.get("/pushrules/global/"))[kind].map((each) => each.rule_id);
const notify = { actions: ["notify"] };

test("a new user has the server's rules, which name them", async () => {
  const alice = await server.register();
  const all = await alice.get("/pushrules/");

  expect(all.global.override[0]).toMatchObject({ rule_id: ".m.rule.master", default: true, enabled: false });
  expect(await alice.get("/pushrules/global/")).toEqual(all.global);
  expect(await alice.get(path`/user/${alice.userId}/account_data/m.push_rules`)).toEqual(all);
  expect((await alice.get(rule("override", ".m.rule.is_user_mention"))).conditions[0].value).toBe(
    alice.userId,
  );
});

test("each kind of rule keeps the fields that apply to it", async () => {
  const alice = await server.register();
  const conditions = [{ kind: "event_match", key: "type", pattern: "a.*" }];
  const kept = {
    override: { conditions },
    underride: { conditions },
    content: { pattern: "cake" },
    room: {},
    sender: {},
  };
  for (const [kind, fields] of Object.entries(kept)) {
    await alice.put(rule(kind, "mine"), { ...notify, conditions, pattern: "cake" });
    const expected = { rule_id: "mine", default: false, enabled: true, ...notify, ...fields };
    expect(await alice.get(rule(kind, "mine"))).toEqual(expected);
  }
});

test("a user's rules come after the master rule and before the server's others", async () => {
  const alice = await server.register();
  await alice.put(rule("override", "mine"), notify);
  await alice.put(rule("underride", "mine"), notify);

  expect((await idsOf(alice, "override")).slice(0, 3)).toEqual([
    ".m.rule.master",
    "mine",
    ".m.rule.suppress_notices",
  ]);
  expect((await idsOf(alice, "underride"))[0]).toBe("mine");
});

test("a new rule goes first unless it is placed, and an updated one stays where it is", async () => {
  const alice = await server.register();
  const put = (id, query) => alice.put(rule("sender", id), notify, query);
  await put("c");
  await alice.put(rule("room", "between"), notify);
  await put("a");
  await put("b", { before: "c" });
  await put("d", { after: "c" });
  await put("c");
  expect(await idsOf(alice, "sender")).toEqual(["a", "b", "c", "d"]);

  await put("a", { after: "c" });
  await put("d", { before: "b", after: "a" });
  expect(await idsOf(alice, "sender")).toEqual(["d", "b", "c", "a"]);
});

test("the server's rules and one's own can be disabled and given other actions", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  await alice.put(rule("room", "!a:example.org"), notify);
  const actions = [{ set_tweak: "sound", value: "bell" }];
  for (const target of [rule("room", "!a:example.org"), rule("underride", ".m.rule.message")]) {
    await alice.put(`${target}/enabled`, { enabled: false });
    await alice.put(`${target}/actions`, { actions });
    expect(await alice.get(`${target}/enabled`)).toEqual({ enabled: false });
    expect(await alice.get(`${target}/actions`)).toEqual({ actions });
  }
  await alice.put(rule("room", "!a:example.org"), notify);

  expect(await alice.get(rule("room", "!a:example.org"))).toMatchObject({ enabled: false, ...notify });
  expect(await bob.get(rule("underride", ".m.rule.message"))).toMatchObject({ enabled: true, ...notify });
});

test("a deleted rule is not found by any endpoint", async () => {
  const alice = await server.register();
  const target = rule("room", "gone");
  await alice.put(target, notify);
  await alice.delete(target);

  expect(await alice.request("DELETE", target)).toBeError(404, "M_NOT_FOUND");
  for (const suffix of ["", "/enabled", "/actions"]) {
    expect(await alice.request("GET", target + suffix)).toBeError(404, "M_NOT_FOUND");
    expect(await alice.request("GET", rule("sideways", "a") + suffix)).toBeError(404, "M_NOT_FOUND");
  }
  for (const suffix of ["/enabled", "/actions"]) {
    const reply = await alice.request("PUT", target + suffix, { body: { enabled: true, ...notify } });
    expect(reply).toBeError(404, "M_NOT_FOUND");
  }
});

test("malformed rules are refused, and change nothing", async () => {
  const alice = await server.register();
  const before = await alice.get("/pushrules/");
  for (const [target, options, errcode] of [
    [rule("override", ".m.rule.mine"), { body: notify }, "M_INVALID_PARAM"],
    [rule("override", "a/b"), { body: notify }, "M_INVALID_PARAM"],
    [rule("override", "a\\b"), { body: notify }, "M_INVALID_PARAM"],
    [rule("sideways", "a"), { body: notify }, "M_INVALID_PARAM"],
    [rule("override", "a"), { body: {} }, "M_MISSING_PARAM"],
    [rule("override", "a"), { body: { actions: ["explode"] } }, "M_INVALID_PARAM"],
    [rule("override", "a"), { body: { ...notify, conditions: [{}] } }, "M_INVALID_PARAM"],
    [rule("content", "a"), { body: notify }, "M_MISSING_PARAM"],
    [rule("override", "a"), { body: notify, query: { before: "nothing" } }, "M_INVALID_PARAM"],
    [rule("override", "a"), { body: notify, query: { after: ".m.rule.master" } }, "M_INVALID_PARAM"],
    [`${rule("override", ".m.rule.master")}/enabled`, { body: { enabled: "yes" } }, "M_BAD_JSON"],
  ]) {
    expect(await alice.request("PUT", target, options)).toBeError(400, errcode);
  }
  expect(await alice.request("DELETE", rule("override", ".m.rule.master"))).toBeError(400, "M_INVALID_PARAM");
  expect(await alice.get("/pushrules/")).toEqual(before);
});

test("no rule is lost when many are added at once", async () => {
  const alice = await server.register();
  const ids = Array.from({ length: 20 }, (_, n) => `!${n}:example.org`);
  await Promise.all(ids.map((id) => alice.put(rule("room", id), notify)));
  expect((await idsOf(alice, "room")).toSorted()).toEqual(ids.toSorted());
});

test("a user may have 2,000 rules, and can still change and delete them", async () => {
  const alice = await server.register();
  await alice.put(rule("room", "!0:a.test"), notify);
  const added = Array.from({ length: 1999 }, (_, n) => ({
    kind: "room",
    rule_id: `!${n}:a.test`,
    enabled: true,
    ...notify,
  }));
  await queryDatabase(
    server,
    "UPDATE account_data SET json = (json::jsonb || $2)::text WHERE user_id = $1 AND type = 'm.push_rules'",
    [alice.userId, { added }],
  );
  await alice.put(rule("room", "!last:a.test"), notify);
  expect(await idsOf(alice, "room")).toHaveLength(2000);

  const refusal = await alice.request("PUT", rule("room", "!more:a.test"), { body: notify });
  expect(refusal).toBeError(413, "M_TOO_LARGE");
  expect(refusal.body.error).toContain("2000 push rules");
  await alice.put(rule("room", "!last:a.test"), { actions: [] });
  await alice.delete(rule("room", "!0:a.test"));
  await alice.put(rule("room", "!more:a.test"), notify);
});
