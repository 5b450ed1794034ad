import { checkInviteFilterSize, filterInvite, parseInviteFilter } from "./index.ts";

const SENDER = "@bob:Chat.example.org:8448";
const actionUnder = (content) => filterInvite(parseInviteFilter(content), SENDER);

test("the first list that matches decides, users before servers", () => {
  const lists = ["users", "servers"].flatMap((of) =>
    ["allowed", "ignored", "blocked"].map((how) => `${how}_${of}`),
  );
  const from = (first) => Object.fromEntries(lists.map((key, index) => [key, index < first ? ["x"] : ["*"]]));
  expect([0, 1, 2, 3, 4, 5, 6].map((first) => actionUnder(from(first))).join(" ")).toBe(
    "allow ignore block allow ignore block allow",
  );
});

test.each([
  [{}, "allow"],
  [{ blocked_users: [SENDER] }, "block"],
  [{ blocked_users: ["@bo?:*"] }, "block"],
  [{ blocked_users: ["@bob:Chat.example.org", "@BOB:*", "bob"] }, "allow"],
  [{ blocked_servers: ["chat.EXAMPLE.org"] }, "block"],
  [{ blocked_servers: ["*.Example.org"] }, "block"],
  [{ blocked_servers: ["example.org", "chat.example.org:8448", "chat.example.or."] }, "allow"],
  [{ blocked_servers: ["*"], enabled: true }, "block"],
  [{ blocked_servers: ["*"], enabled: false }, "allow"],
  [{ blocked_servers: ["*"], enabled: "yes" }, "allow"],
  [{ blocked_users: ["*"], allowed_servers: null }, "allow"],
  [{ blocked_users: ["*"], ignored_servers: "a" }, "allow"],
  [{ blocked_users: ["*", 1] }, "allow"],
])("under %j an invite's fate is: %s", (content, action) => {
  expect(actionUnder(content)).toBe(action);
});

test("a glob that would make a backtracking matcher run for ever is answered", () => {
  const filter = parseInviteFilter({ blocked_users: [`${"*a".repeat(100)}*b*`] });
  expect(filterInvite(filter, `@${"a".repeat(240)}:c.d`)).toBe("allow");
});

test("only entries with wildcards are limited, over all the lists", () => {
  const globs = Array(100).fill("*".repeat(255));
  const full = { blocked_users: globs, blocked_servers: globs, ignored_users: Array(5000).fill("@a:b") };
  expect(() => checkInviteFilterSize(full)).not.toThrow();
  expect(() => checkInviteFilterSize({ ...full, allowed_users: ["?"] })).toThrow("at most 200");
  expect(() => checkInviteFilterSize({ blocked_users: ["*".repeat(256)] })).toThrow("255 bytes");
});
