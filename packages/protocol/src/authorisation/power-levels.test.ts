import { alice, bob, carol, dave, member, message, state, TestRoom, versions } from "../../test/room.ts";
import { mayRedact, parseJson, powerLevels } from "../index.ts";

const levelsOf = (room) => powerLevels(room.lookup, room.version);
const SINGLE_LEVELS = ["users_default", "events_default", "state_default", "ban", "redact", "kick", "invite"];

describe.each(versions())("in room version %s", (id) => {
  const number = Number(id);
  const base = TestRoom.populated(id);
  const withLevels = (changes, users = {}) => {
    const room = base.fork();
    room.send(room.levels(alice, changes, users));
    return room;
  };

  test("a room with no power levels has the defaults, and its creator on top", () => {
    const levels = levelsOf(TestRoom.created(id));
    expect(levels).toMatchObject({ ban: 50, kick: 50, redact: 50, invite: 0 });
    expect([levels.event("x", true), levels.event("x", false), levels.notification("room")]).toEqual([
      50, 0, 50,
    ]);
    expect([levels.user(alice), levels.user(bob)]).toEqual([number < 12 ? 100 : Infinity, 0]);
    expect(levels.listedUsers()).toEqual([alice]);
  });

  test("an unlisted user has the default level, as does an unlisted creator until version 11", () => {
    const levels = levelsOf(
      withLevels({ users: { [bob]: 0 }, users_default: 7, notifications: { room: 3 } }),
    );
    expect([alice, bob, carol].map((user) => levels.user(user))).toEqual([number < 12 ? 7 : Infinity, 0, 7]);
    expect(levels.notification("room")).toBe(3);
  });

  test("levels may be strings until version 9", () => {
    for (const changes of [{ ban: "50" }, { events: { x: "50" } }, { notifications: { room: "50" } }]) {
      expect(base.verdict(base.levels(alice, changes))).toMatch(number < 10 ? "allowed" : "integer");
    }
    expect(base.verdict(base.levels(alice, {}, { [carol]: "50" }))).toMatch(
      number < 10 ? "allowed" : "integer",
    );
  });

  test("users must map user ids to levels", () => {
    for (const users of [
      [],
      null,
      { bob: 1 },
      { [bob]: "high" },
      { [bob]: "1.5" },
      { [bob]: "" },
      { [bob]: true },
    ]) {
      expect(base.verdict(base.levels(alice, { users }))).toMatch("valid user IDs and integers");
    }
  });

  test("the first power levels may grant anything", () => {
    const room = TestRoom.created(id);
    room.send(member(alice, "join"));
    expect(room.verdict(room.levels(alice, { ban: 1000 }, { [bob]: 1000 }))).toBe("allowed");
  });

  test.each([
    ...SINGLE_LEVELS.map((key) => [key, (level) => ({ [key]: level })]),
    ["events", (level) => ({ events: { ["__proto__"]: level } })],
  ])("%s cannot be moved to or from above the sender's level", (_key, at) => {
    const open = (level) => ({ ...at(level), events: { "m.room.power_levels": 50, ...at(level).events } });
    expect(base.verdict(base.levels(bob, at(50)))).toBe("allowed");
    expect(base.verdict(base.levels(bob, at(51)))).toMatch("above yours");
    const room = withLevels(open(51));
    expect(room.verdict(room.levels(bob, open(51)))).toBe("allowed");
    expect(room.verdict(room.levels(bob, open(50)))).toMatch("above yours");
    expect(room.verdict(room.levels(bob, open(undefined)))).toMatch("above yours");
  });

  test("notification levels are guarded from version 6", () => {
    expect(base.verdict(base.levels(bob, { notifications: { room: 51 } }))).toMatch(
      number < 6 ? "allowed" : "above yours",
    );
  });

  test("users may raise others to their own level and lower themselves, but not touch an equal", () => {
    expect(base.verdict(base.levels(bob, {}, { [carol]: 50 }))).toBe("allowed");
    expect(base.verdict(base.levels(bob, {}, { [bob]: 0 }))).toBe("allowed");
    expect(base.verdict(base.levels(bob, {}, { [carol]: 51 }))).toMatch("above your own");
    expect(base.verdict(base.levels(bob, {}, { [bob]: 51 }))).toMatch("above your own");
    const room = withLevels({}, { [carol]: 50 });
    expect(room.verdict(room.levels(bob, {}, { [carol]: 49 }))).toMatch("not below yours");
    expect(room.verdict(room.levels(bob))).toMatch("not below yours");
  });

  test("a redaction takes effect for a moderator or the target's own server, in the same room", () => {
    const room = base.fork();
    const target = room.send(message(bob));
    const applies = (sender, event = target, redacts = event.eventId) =>
      mayRedact(
        room.build({ sender, type: "m.room.redaction", content: {}, redacts }),
        event,
        levelsOf(room),
        room.version,
      );
    expect([alice, dave, carol].map((sender) => applies(sender))).toEqual([true, true, false]);
    expect(applies(alice, { ...target, roomId: "!other:a.test" })).toBe(false);
    expect(applies(alice, target, "$another:b.test")).toBe(false);
  });
});

test("version 5 reads strings and floats as integers, so respelling a level is no change", () => {
  const room = TestRoom.populated("5");
  room.send(
    room.levels(alice, { ban: "nonsense", kick: " -007 " }, { [bob]: "+50", [carol]: parseJson("5.057e1") }),
  );
  const levels = levelsOf(room);
  expect([levels.user(bob), levels.user(carol), levels.ban, levels.kick]).toEqual([50, 50, 50, -7]);
  expect(room.verdict(room.levels(bob, {}, { [alice]: "100", [carol]: 50 }))).toBe("allowed");
});

test("version 12's creators outrank everyone but each other, and cannot be listed", () => {
  const room = TestRoom.populated("12", { additional_creators: [carol] });
  room.send(room.levels(carol, {}, { [bob]: Number.MAX_SAFE_INTEGER }));
  expect(levelsOf(room).listedUsers()).toEqual([alice, carol, bob]);
  expect(room.verdict(member(carol, "ban", bob))).toBe("allowed");
  expect(room.verdict(member(bob, "ban", carol))).toMatch("not below yours");
  expect(room.verdict(member(alice, "ban", carol))).toMatch("not below yours");
  for (const creator of [alice, carol]) {
    expect(room.verdict(state(alice, "m.room.power_levels", { users: { [creator]: 100 } }))).toMatch(
      "is a creator",
    );
  }
});

test("additional creators mean nothing in version 11", () => {
  expect(levelsOf(TestRoom.created("11", { additional_creators: [carol] })).user(carol)).toBe(0);
});
