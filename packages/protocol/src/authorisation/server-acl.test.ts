import { isServerAllowed } from "../index.ts";

test.each([
  ["a room with no ACL allows all", undefined, "a.org", true],
  ["an ACL with no allow list allows none", {}, "a.org", false],
  ["a denial beats an allowance", { allow: ["*"], deny: ["*.evil.org"] }, "a.evil.org", false],
  ["a denial covers only what it matches", { allow: ["*"], deny: ["*.evil.org"] }, "notevil.org", true],
  ["ports and case are ignored", { allow: ["*"], deny: ["EVIL.org"] }, "evil.ORG:8448", false],
  ["IPv4 literals can be denied", { allow: ["*"], allow_ip_literals: false }, "1.2.3.4:1", false],
  ["IPv6 literals can be denied", { allow: ["*"], allow_ip_literals: false }, "[::1]", false],
  ["only false denies literals", { allow: ["*"], allow_ip_literals: 0 }, "[::1]", true],
  ["entries that are not strings are skipped", { allow: [5, "?.org"], deny: "a.org" }, "a.org", true],
  [
    "a pattern that would stall a RegExp is answered",
    { allow: [`${"*a".repeat(50)}b`] },
    "a".repeat(200),
    false,
  ],
])("%s", (_name, acl, server, allowed) => {
  expect(isServerAllowed(acl, server)).toBe(allowed);
});
