import { eventMatches, Filter, parseJson, pickEventFields, roomMatches, stringifyJson } from "../index.ts";

test("a filter may hold nulls, unknown keys and a limit written as a float", () => {
  const filter = parseJson(
    '{"presence":null,"x":1,"room":{"rooms":null,"timeline":{"limit":10.0,"types":null,"y":1},"state":{"limit":0}}}',
  );
  expect(Filter.parse(filter)).toEqual({ room: { timeline: { limit: 10 }, state: { limit: 0 } } });
});

test.each([
  { presence: "none" },
  { event_format: "xml" },
  { room: { rooms: ["room"] } },
  { room: { timeline: { senders: ["bob"] } } },
  { room: { timeline: { types: "m.*" } } },
  { room: { timeline: { types: [1] } } },
  { room: { timeline: { limit: -1 } } },
  { room: { timeline: { limit: 1.5 } } },
])("the filter %j is refused", (filter) => {
  expect(Filter.safeParse(filter).success).toBe(false);
});

test("lists are bounded", () => {
  const accepts = (timeline) => Filter.safeParse({ room: { timeline } }).success;
  expect([100, 101].map((count) => accepts({ types: Array(count).fill("a") }))).toEqual([true, false]);
  expect([1000, 1001].map((count) => accepts({ rooms: Array(count).fill("!a:b") }))).toEqual([true, false]);
});

test.each([
  [undefined, true],
  [{}, true],
  [{ types: [] }, false],
  [{ types: ["m.*.message"] }, true],
  [{ types: ["m.room.messag?"] }, false],
  [{ types: ["*"], not_types: ["m.room.*"] }, false],
  [{ senders: ["@a:b"] }, true],
  [{ senders: ["@c:b"] }, false],
  [{ senders: ["@a:b"], not_senders: ["@a:b"] }, false],
  [{ rooms: ["!r:b"] }, true],
  [{ not_rooms: ["!r:b"] }, false],
  [{ contains_url: true }, true],
  [{ contains_url: false }, false],
])("under %j an image message passes: %s", (filter, passes) => {
  expect(
    eventMatches(filter, {
      type: "m.room.message",
      sender: "@a:b",
      roomId: "!r:b",
      content: { url: "mxc://b/c" },
    }),
  ).toBe(passes);
});

test("an event with no sender or content is from none of the senders and has no URL", () => {
  const filters = [
    { senders: ["@a:b"] },
    { not_senders: ["@a:b"] },
    { contains_url: true },
    { contains_url: false },
  ];
  expect(filters.map((filter) => eventMatches(filter, { type: "m.typing" }))).toEqual([
    false,
    true,
    false,
    true,
  ]);
});

test("a pattern of types that would stall a RegExp is answered", () => {
  const filter = { types: [`${"*a".repeat(50)}b`] };
  expect(eventMatches(filter, { type: "a".repeat(200) })).toBe(false);
  expect(eventMatches(filter, { type: `${"a".repeat(200)}b` })).toBe(true);
});

test("a room must be listed and not excluded", () => {
  const filter = { rooms: ["!a:b", "!b:b"], not_rooms: ["!b:b"] };
  expect(["!a:b", "!b:b", "!c:b"].filter((roomId) => roomMatches(filter, roomId))).toEqual(["!a:b"]);
});

describe("event fields", () => {
  const event = {
    type: "t",
    sender: "@a:b",
    content: { body: "hi", "m.a": { b: 1, c: 2 }, "x\\": null, "y\\z": 4 },
  };

  test("are picked by path, with dots and backslashes escaped", () => {
    expect(pickEventFields(event, ["type", "content.m\\.a.b", "content.x\\\\", "content.y\\z"])).toEqual({
      type: "t",
      content: { "m.a": { b: 1 }, "x\\": null, "y\\z": 4 },
    });
  });

  test("may overlap or be missing", () => {
    expect(pickEventFields(event, ["content.body", "content"])).toEqual({ content: event.content });
    expect(pickEventFields(event, ["content.none", "type.length", "constructor", "__proto__.a"])).toEqual({});
    expect(pickEventFields(event, [])).toEqual(event);
  });

  test("treat __proto__ as an ordinary key", () => {
    expect(stringifyJson(pickEventFields(parseJson('{"__proto__":{"a":1,"b":2}}'), ["__proto__.a"]))).toBe(
      '{"__proto__":{"a":1}}',
    );
  });
});
