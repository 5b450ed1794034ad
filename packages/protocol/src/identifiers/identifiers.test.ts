import fc from "fast-check";
import { cases, damaged } from "../../../../test/support/fuzz.ts";
import { failureOf } from "../../test/errors.ts";
import {
  EventId,
  isEventId,
  isRoomAlias,
  isRoomId,
  isServerName,
  isUserId,
  isValidNewLocalpart,
  localpartOf,
  MxcUri,
  parseMxcUri,
  parseServerName,
  RoomAlias,
  RoomId,
  ServerName,
  serverNameOf,
  UserId,
  userIdOf,
} from "../index.ts";

describe.each([
  [
    "user id",
    isUserId,
    UserId,
    ["@a:b", "@Old Name*:b", "@:b", "@é\n:[::1]:80", `@${"a".repeat(252)}:b`],
    ["a:b", "@a", "@a:", "@a:b c", "@a\0:b", "@\ud800:b", "@a:b\n", `@${"é".repeat(127)}:b`],
  ],
  [
    "room id",
    isRoomId,
    RoomId,
    ["!a:b", `!${"a_-".repeat(14)}A`],
    ["!", "!short", "#a:b", "!a:b:c", `!${"a".repeat(253)}:b`],
  ],
  ["alias", isRoomAlias, RoomAlias, ["#a:b", "#日本 #:b:1"], ["#a", "!a:b", "#a\0:b"]],
  ["event id", isEventId, EventId, ["$a:b", "$a/+b", "$a-_b"], ["$", "a", "$\0", `$${"a".repeat(255)}`]],
  [
    "server name",
    isServerName,
    ServerName,
    [
      "matrix.org",
      "matrix.org:8888",
      "1.2.3.4",
      "1.2.3.4:1234",
      "[1234:5678::abcd]",
      "[1234:5678::abcd]:5678",
    ],
    ["", "a:", "a:123456", "a/b", "a@b", "::1", "[::1", "a_b", "é.org", "a\n"],
  ],
])("a %s", (_name, guard, schema, valid, invalid) => {
  test.each(valid)("may be %j", (text) => {
    expect([guard(text), schema.parse(text)]).toEqual([true, text]);
  });
  test.each([...invalid, 5, null])("may not be %j", (value) => {
    expect([guard(value), schema.safeParse(value).success]).toEqual([false, false]);
  });
});

test("an id splits at its first colon", () => {
  expect([localpartOf("@a:[::1]:80"), serverNameOf("@a:[::1]:80")]).toEqual(["a", "[::1]:80"]);
});

test("a user id is made only from a localpart that reads back the same", () => {
  expect(userIdOf("Bob", "b.test")).toBe("@Bob:b.test");
  for (const localpart of ["a:evil", "a\0", "a".repeat(255)]) {
    expect(failureOf(() => userIdOf(localpart, "8448"))).toBe("400 M_INVALID_USERNAME");
  }
});

test("new localparts are held to the strict grammar", () => {
  expect(["a.b_c=d-e/f+1", "", "Bob", "a b", "é", "a\n"].filter(isValidNewLocalpart)).toEqual([
    "a.b_c=d-e/f+1",
  ]);
});

test.each([
  ["a.org", { host: "a.org", isIpLiteral: false }],
  ["1.2.3.4.org:1", { host: "1.2.3.4.org", port: 1, isIpLiteral: false }],
  ["1.2.3.4:80", { host: "1.2.3.4", port: 80, isIpLiteral: true }],
  ["[::1]", { host: "[::1]", isIpLiteral: true }],
  ["[::1]:80", { host: "[::1]", port: 80, isIpLiteral: true }],
])("the server name %s splits into host and port", (name, parts) => {
  expect(parseServerName(name)).toEqual(parts);
});

test("a content URI has a server and a media id that cannot be a path", () => {
  expect(parseMxcUri("mxc://a.org:1/Ab_-9")).toEqual({ serverName: "a.org:1", mediaId: "Ab_-9" });
  for (const uri of ["mxc://a.org/..", "mxc://a.org/a/b", "mxc://a.org/", "mxc://a b/c", "https://a.org/b"]) {
    expect(MxcUri.safeParse(uri).success).toBe(false);
  }
});

const SERVERS = fc.constantFrom("a.org", "a-b:8448", "1.2.3.4", "1.2.3.4:1", "[::1]", "[12:ab::1.2.3.4]:80");
const PIECES = [...Array.from("@!#$:[]./-_ a0\0\né\ud800"), "123456", "a".repeat(245)];

/** The appendix's grammar, a character at a time. */
function splitNaively(name) {
  const within = (text, alphabet, least, most) =>
    text.length >= least &&
    text.length <= most &&
    text.split("").every((each) => alphabet.includes(each.toLowerCase()));
  const [DIGITS, LETTERS] = ["0123456789", "abcdefghijklmnopqrstuvwxyz"];
  const host = name.startsWith("[") ? name.slice(0, name.indexOf("]") + 1) : name.split(":")[0];
  const rest = name.slice(host.length);
  const isHost = host.startsWith("[")
    ? within(host.slice(1, -1), `${DIGITS}abcdef:.`, 2, 45)
    : within(host, `${DIGITS}${LETTERS}-.`, 1, 255);
  if (!isHost || (rest !== "" && !(rest[0] === ":" && within(rest.slice(1), DIGITS, 1, 5)))) return undefined;
  return { host, port: rest === "" ? undefined : Number(rest.slice(1)) };
}

test("a damaged server name is taken and split just as the grammar says", () => {
  fc.assert(
    fc.property(damaged(SERVERS, PIECES), (name) => {
      const { host, port } = isServerName(name) ? parseServerName(name) : {};
      expect(host && { host, port }).toEqual(splitNaively(name));
    }),
    cases(500),
  );
});

test("a damaged user id or alias is taken only if its parts are good and make it up again", () => {
  const ids = fc.tuple(fc.constantFrom("@a", "#é"), SERVERS).map((parts) => parts.join(":"));
  fc.assert(
    fc.property(damaged(ids, PIECES), (id) => {
      const [head, ...tail] = id.split(":");
      const isGood =
        splitNaively(tail.join(":")) !== undefined &&
        !/[\0\p{Cs}]/u.test(head) &&
        Buffer.byteLength(id) <= 255;
      expect([isUserId(id), isRoomAlias(id)]).toEqual([isGood && id[0] === "@", isGood && id[0] === "#"]);
      if (isUserId(id)) expect(userIdOf(localpartOf(id), serverNameOf(id))).toBe(id);
    }),
    cases(500),
  );
});

test("a damaged content URI is refused, or is a server name and an id that needs no escaping", () => {
  fc.assert(
    fc.property(
      damaged(
        SERVERS.map((server) => `mxc://${server}/Ab_-9`),
        [...PIECES, "%", "?"],
      ),
      (uri) => {
        const [scheme, empty, server = "", id = "", ...more] = uri.split("/");
        const isPlain = id !== "" && id.length <= 255 && !/[^A-Za-z0-9_-]/.test(id);
        const isGood =
          scheme === "mxc:" && empty === "" && splitNaively(server) && isPlain && more.length === 0;
        expect(parseMxcUri(uri)).toEqual(isGood ? { serverName: server, mediaId: id } : undefined);
      },
    ),
    cases(300),
  );
});
