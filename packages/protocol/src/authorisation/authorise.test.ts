import { alice, bob, carol, dave, member, message, state, TestRoom, versions } from "../../test/room.ts";
import { authorise } from "../index.ts";

describe.each(versions())("in room version %s", (id) => {
  const number = Number(id);
  const create = (content = {}) => state(alice, "m.room.create", { creator: alice, ...content });

  test("a create event must come first", () => {
    expect(new TestRoom(id).verdict(create())).toBe("allowed");
    expect(TestRoom.created(id).verdict(create())).toMatch("must be the first");
  });

  test("a create event's room id names its sender's server, or from version 12 is absent", () => {
    const room = new TestRoom(id);
    expect(room.verdict(create(), { roomId: "!room:b.test" })).toMatch(
      number < 12 ? "creator's server" : "must not have a room_id",
    );
  });

  test("a create event may not name an unknown version", () => {
    for (const named of ["99", 1, null])
      expect(new TestRoom(id).verdict(create({ room_version: named }))).toMatch("unknown room version");
  });

  test("a create event names its creator until version 10", () => {
    expect(new TestRoom(id).verdict(create({ creator: undefined }))).toMatch(
      number < 11 ? "name a creator" : "allowed",
    );
  });

  test("additional creators must be user ids from version 12", () => {
    for (const bad of [bob, ["bob"], [5], null]) {
      expect(new TestRoom(id).verdict(create({ additional_creators: bad }))).toMatch(
        number < 12 ? "allowed" : "additional_creators",
      );
    }
  });

  test("the state must hold this room's create event", () => {
    const room = TestRoom.populated(id);
    expect(authorise(room.build(message(bob)), () => undefined, room.version)?.reason).toMatch(
      "no create event",
    );
    expect(room.verdict(message(bob), { roomId: `!${"A".repeat(43)}` })).toMatch("no create event");
  });

  test("a room that does not federate refuses other servers' users", () => {
    expect(() => TestRoom.populated(id, { "m.federate": false })).toThrow("only for users of the server");
  });

  test("until version 5 anyone may set their own server's aliases, and only those", () => {
    const room = TestRoom.populated(id);
    expect(room.verdict(state(dave, "m.room.aliases", {}, "b.test"))).toMatch(
      number < 6 ? "allowed" : "not in this room",
    );
    expect(room.verdict(state(alice, "m.room.aliases", {}, "b.test"))).toMatch(
      number < 6 ? "own server's" : "allowed",
    );
  });

  test("only members send events", () => {
    const room = TestRoom.populated(id);
    room.send(member(bob, "invite", dave));
    expect(room.verdict(message(carol))).toBe("allowed");
    expect(room.verdict(message(dave))).toMatch("not in this room");
  });

  test("a third-party invite needs the invite level and no other", () => {
    const room = TestRoom.populated(id);
    const invite = state(carol, "m.room.third_party_invite", {}, "token");
    expect(room.verdict(invite)).toBe("allowed");
    room.send(room.levels(alice, { invite: 1 }));
    expect(room.verdict(invite)).toMatch("level 1 to invite");
  });

  test("an event needs its type's level, or else the default for state or for messages", () => {
    const room = TestRoom.populated(id);
    room.send(room.levels(alice, { events_default: 10, events: { "m.room.name": 0, "m.room.avatar": 51 } }));
    expect(room.verdict(message(carol))).toMatch("level 10");
    expect(room.verdict(state(carol, "m.room.name", {}))).toBe("allowed");
    expect(room.verdict(state(carol, "constructor", {}))).toMatch("level 50");
    expect(room.verdict(state(bob, "m.room.topic", {}))).toBe("allowed");
    expect(room.verdict(state(bob, "m.room.avatar", {}))).toMatch("level 51");
  });

  test("a state key that starts with @ belongs to that user", () => {
    const room = TestRoom.populated(id);
    expect(room.verdict(state(alice, "x", {}, alice))).toBe("allowed");
    expect(room.verdict(state(alice, "x", {}, bob))).toMatch("your own user ID");
  });

  test("until version 2 redacting another server's event needs the redact level", () => {
    const room = TestRoom.populated(id);
    const redaction = (sender, redacts) => ({ sender, type: "m.room.redaction", content: {}, redacts });
    expect(room.verdict(redaction(carol, "$x:c.test"))).toBe("allowed");
    expect(room.verdict(redaction(bob, "$x:a.test"))).toBe("allowed");
    expect(room.verdict(redaction(carol, "$x:a.test"))).toMatch(
      number < 3 ? "level 50 to redact" : "allowed",
    );
  });
});

describe.each(["org.matrix.msc3757.10", "org.matrix.msc3757.11"])("in room version %s", (id) => {
  const [HIGHER, MALFORMED, LONG] = ["higher power level", "must be a user ID", "at most 255 bytes"];
  const longest = `@${"u".repeat(247)}:b.test`;

  test.each([
    ["their own id", carol, carol, "allowed"],
    ["their own id and any suffix", carol, `${carol}_a_b:@c`, "allowed"],
    ["their own id and an empty suffix", carol, `${carol}_`, "allowed"],
    ["the id of someone below them", bob, carol, "allowed"],
    ["the id, with underscores, of someone who is not there", bob, "@a_b:c.test:80_d", "allowed"],
    ["an id that is not at the start", carol, `_${alice}`, "allowed"],
    ["the longest id and suffix", bob, `${longest}_${"x".repeat(255)}`, "allowed"],
    ["255 bytes with no id", carol, "x".repeat(255), "allowed"],
    ["the id of an equal", carol, `${dave}_x`, HIGHER],
    ["the id of someone above them", bob, `${alice}_x`, HIGHER],
    ["an id that only begins like theirs", carol, `${carol}.evil_x`, HIGHER],
    ["no id after the @", alice, "@a_b", MALFORMED],
    ["another separator", alice, `${alice}/x`, MALFORMED],
    ["an id of 256 bytes", alice, `${longest}x_x`, MALFORMED],
    ["a suffix of 256 bytes", alice, `${alice}_${"é".repeat(128)}`, LONG],
    ["256 bytes with no id", alice, "é".repeat(128), LONG],
  ])("a user's state key with %s is judged by who owns it", (_, sender, stateKey, verdict) => {
    const room = TestRoom.populated(id);
    room.send(room.levels(alice, { state_default: 0 }));
    expect(room.verdict(state(sender, "x", {}, stateKey))).toMatch(verdict);
  });

  test("owning a key is no substitute for the level that its type needs", () => {
    expect(TestRoom.populated(id).verdict(state(carol, "x", {}, `${carol}_x`))).toMatch("power level 50");
  });
});
