import { alice, bob, carol, dave, member, message, state, TestRoom, versions } from "../../test/room.ts";
import { authStateKeys, checkAuthEvents } from "../index.ts";

describe.each(versions())("in room version %s", (id) => {
  const room = TestRoom.populated(id);
  const create = Number(id) < 12 ? [["m.room.create", ""]] : [];
  const basics = (sender) => [...create, ["m.room.power_levels", ""], ["m.room.member", sender]];
  const rules = ["m.room.join_rules", ""];

  test("the selection depends on the event's type and membership", () => {
    const select = (template) => authStateKeys(template, room.version);
    expect(select(state(alice, "m.room.create", {}))).toEqual([]);
    expect(select(message(bob, { membership: "join" }))).toEqual(basics(bob));
    expect(select(member(bob, "ban", carol))).toEqual([...basics(bob), ["m.room.member", carol]]);
    expect(select(member(dave, "knock"))).toEqual([...basics(dave), rules]);
    expect(select(member(bob, "invite", dave, { third_party_invite: { signed: { token: "t" } } }))).toEqual([
      ...basics(bob),
      ["m.room.member", dave],
      rules,
      ["m.room.third_party_invite", "t"],
    ]);
    expect(select(member(dave, "join", dave, { join_authorised_via_users_server: bob }))).toEqual([
      ...basics(dave),
      rules,
      ...(Number(id) < 8 ? [] : [["m.room.member", bob]]),
    ]);
  });

  const proper = basics(bob).map((key) => room.lookup(...key));
  const verdict = (cited, given = cited.map((event) => ({ event, rejected: false }))) =>
    checkAuthEvents(room.build(message(bob), { authEvents: cited }), given, room.version)?.reason ??
    "allowed";

  test("the selected auth events are allowed", () => {
    expect(verdict(proper)).toBe("allowed");
    expect(checkAuthEvents(room.lookup("m.room.create"), [], room.version)).toBeUndefined();
  });

  test("two auth events for one piece of state are refused", () => {
    expect(verdict([...proper, room.build(member(bob, "leave"))])).toMatch("repeats");
    expect(
      verdict(
        [...proper, proper[0]],
        proper.map((event) => ({ event, rejected: false })),
      ),
    ).toMatch("repeats");
  });

  test("an auth event outside the selection is refused", () => {
    expect(verdict([...proper, room.lookup("m.room.join_rules")])).toMatch("no bearing");
    expect(verdict([...proper, room.build(message(bob))])).toMatch("not a state event");
  });

  test("an auth event that is rejected, unknown or from another room is refused", () => {
    expect(
      verdict(
        proper,
        proper.map((event) => ({ event, rejected: true })),
      ),
    ).toMatch("was rejected");
    expect(verdict(proper, [])).toMatch("not known");
    expect(verdict(proper.map((event) => ({ ...event, roomId: "!other:a.test" })))).toMatch("another room");
  });

  test("the create event must be cited until version 11, and must not be after", () => {
    const others = proper.slice(-2);
    expect(verdict(others)).toMatch(Number(id) < 12 ? "create event" : "allowed");
    expect(verdict([...others, room.lookup("m.room.create")])).toMatch(
      Number(id) < 12 ? "allowed" : "no bearing",
    );
  });
});
