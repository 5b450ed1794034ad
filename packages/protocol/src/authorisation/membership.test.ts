import {
  alice,
  bob,
  carol,
  dave,
  joinRule,
  keyOf,
  member,
  state,
  TestRoom,
  versions,
} from "../../test/room.ts";
import { allowedRoomIds, authorise, signJson, signPdu } from "../index.ts";

describe.each(versions())("in room version %s", (id) => {
  const number = Number(id);
  const base = TestRoom.populated(id);
  const after = (...templates) => {
    const room = base.fork();
    for (const template of templates) room.send(template);
    return room;
  };

  test("a member event needs a user and a known membership", () => {
    expect(base.verdict({ ...member(bob, "join"), stateKey: undefined })).toMatch("must be a user ID");
    expect(base.verdict(member(bob, "invite", "nobody"))).toMatch("must be a user ID");
    expect(base.verdict(state(bob, "m.room.member", {}, bob))).toMatch("must have a membership");
    expect(base.verdict(member(bob, "lurk"))).toMatch("does not have that membership");
  });

  test("the creator, and nobody else, may join straight after the create event", () => {
    const room = TestRoom.created(id, { creator: bob, additional_creators: [carol] });
    const allowed = [alice, bob, carol].filter((user) => room.verdict(member(user, "join")) === "allowed");
    expect(allowed).toEqual([number < 11 ? bob : alice]);
    expect(after(joinRule(alice, "invite"), member(alice, "leave")).verdict(member(alice, "join"))).toMatch(
      "not invited",
    );
  });

  test("anyone may join a public room, by themselves, unless banned", () => {
    expect(base.verdict(member(dave, "join"))).toBe("allowed");
    expect(base.verdict(member(alice, "join", dave))).toMatch("another user");
    expect(after(member(bob, "ban", dave)).verdict(member(dave, "join"))).toMatch("banned");
  });

  test.each([
    ["invite", 1],
    ["knock", 7],
    ["restricted", 8],
    ["knock_restricted", 10],
    ["private", Infinity],
  ])("the join rule %s admits members and invitees from version %d, and never strangers", (rule, since) => {
    const room = after(joinRule(alice, rule));
    expect(room.verdict(member(dave, "join"))).toMatch(
      number < since ? "lets nobody" : /not invited|restricted/,
    );
    room.send(member(bob, "invite", dave));
    for (const user of [dave, carol])
      expect(room.verdict(member(user, "join"))).toMatch(number < since ? "lets nobody" : "allowed");
  });

  test("a room with no join rule is by invitation", () => {
    const room = TestRoom.created(id);
    room.send(member(alice, "join"));
    expect(room.verdict(member(bob, "join"))).toMatch("not invited");
    room.send(member(alice, "invite", bob));
    expect(room.verdict(member(bob, "join"))).toBe("allowed");
  });

  test("a member with the invite level may invite anyone not joined or banned", () => {
    expect(base.verdict(member(carol, "invite", dave))).toBe("allowed");
    expect(base.verdict(member(dave, "invite", dave))).toMatch("not in this room");
    expect(base.verdict(member(bob, "invite", carol))).toMatch("already in");
    expect(after(member(bob, "ban", dave)).verdict(member(bob, "invite", dave))).toMatch("banned");
    expect(after(base.levels(alice, { invite: 50 })).verdict(member(carol, "invite", dave))).toMatch(
      "level 50",
    );
  });

  test("users may leave or decline, but not unban themselves or leave twice", () => {
    expect(base.verdict(member(carol, "leave"))).toBe("allowed");
    expect(after(member(bob, "invite", dave)).verdict(member(dave, "leave"))).toBe("allowed");
    expect(base.verdict(member(dave, "leave"))).toMatch("not in this room");
    expect(after(member(carol, "leave")).verdict(member(carol, "leave"))).toMatch("not in this room");
    expect(after(member(bob, "ban", carol)).verdict(member(carol, "leave"))).toMatch("banned");
  });

  test.each([
    ["leave", "kick"],
    ["ban", "ban"],
  ])("to %s another takes a member with the %s level who outranks them", (kind, level) => {
    const attempt = member(bob, kind, carol);
    expect(base.verdict(attempt)).toBe("allowed");
    expect(after(member(bob, "leave")).verdict(attempt)).toMatch("not in this room");
    expect(after(base.levels(alice, { [level]: 51 })).verdict(attempt)).toMatch("level 51");
    expect(after(base.levels(alice, {}, { [carol]: 50 })).verdict(attempt)).toMatch("not below yours");
  });

  test("unbanning needs both the ban and the kick level", () => {
    const banned = member(bob, "ban", carol);
    const unban = member(bob, "leave", carol);
    expect(after(banned).verdict(unban)).toBe("allowed");
    expect(after(banned, base.levels(alice, { ban: 51 })).verdict(unban)).toMatch("to unban");
    expect(after(banned, base.levels(alice, { kick: 51 })).verdict(unban)).toMatch("to kick");
  });

  test.each([
    ["knock", 7],
    ["knock_restricted", 10],
    ["public", Infinity],
  ])("the join rule %s takes knocks from version %d", (rule, since) => {
    const refusal = number < 7 ? "does not have that membership" : "does not take knocks";
    expect(after(joinRule(alice, rule)).verdict(member(dave, "knock"))).toMatch(
      number < since ? refusal : "allowed",
    );
  });

  describe("a third-party invite", () => {
    const identityKey = keyOf("id.test");
    const pending = (content) => state(bob, "m.room.third_party_invite", content, "t");
    const single = pending({ public_key: identityKey.publicKey });
    const sign = (signed = { mxid: dave, token: "t" }, key = identityKey) => signJson(signed, "id.test", key);
    const invite = (signed, sender = bob) =>
      member(sender, "invite", dave, { third_party_invite: { signed } });

    test("is allowed when signed by one of the listed keys, even after its sender has left", () => {
      expect(after(single, member(bob, "leave")).verdict(invite(sign()))).toBe("allowed");
      const listed = pending({ public_key: "!", public_keys: [5, { public_key: identityKey.publicKey }] });
      expect(after(listed).verdict(invite(sign()))).toBe("allowed");
    });

    test("is refused when any part of it is wrong", () => {
      const room = after(single);
      expect(room.verdict(invite(undefined))).toMatch("signed mxid and token");
      expect(room.verdict(invite(sign({ mxid: dave })))).toMatch("signed mxid and token");
      expect(room.verdict(invite(sign({ mxid: carol, token: "t" })))).toMatch("for another user");
      expect(room.verdict(invite(sign({ mxid: dave, token: "u" })))).toMatch("that token");
      expect(room.verdict(invite(sign(), alice))).toMatch("made by another");
      expect(room.verdict(invite(sign(undefined, keyOf("b.test"))))).toMatch("not signed");
      expect(after(single, member(bob, "ban", dave)).verdict(invite(sign()))).toMatch("banned");
    });

    test("is tried against only the first eight keys", () => {
      const keys = [...Array(8).fill({ public_key: "!" }), { public_key: identityKey.publicKey }];
      expect(after(pending({ public_keys: keys })).verdict(invite(sign()))).toMatch("not signed");
    });
  });

  test("a restricted room lists the rooms whose members may join, from version 8", () => {
    const allow = [
      null,
      { type: "other", room_id: "!b:a" },
      { type: "m.room_membership", room_id: 5 },
      { type: "m.room_membership", room_id: "!a:a" },
    ];
    const listed = (rule) =>
      allowedRoomIds(base.build(state(alice, "m.room.join_rules", { join_rule: rule, allow })), base.version);
    expect(listed("restricted")).toEqual(number < 8 ? [] : ["!a:a"]);
    expect(listed("invite")).toEqual([]);
  });
});

test.each(versions(7))("in version %s outsiders knock for themselves, and may withdraw", (id) => {
  const room = TestRoom.populated(id);
  room.send(joinRule(alice, "knock"));
  expect(room.verdict(member(bob, "knock", dave))).toMatch("another user");
  expect(room.verdict(member(bob, "knock"))).toMatch("already in");
  room.send(member(dave, "knock"));
  expect(room.verdict(member(dave, "join"))).toMatch("not invited");
  expect(room.verdict(member(dave, "leave"))).toBe("allowed");
  room.send(member(bob, "invite", dave));
  expect(room.verdict(member(dave, "knock"))).toMatch("already invited");
  room.send(member(bob, "ban", dave));
  expect(room.verdict(member(dave, "knock"))).toMatch("banned");
});

test.each(versions(8))("in version %s a restricted join is vouched for by a member who may invite", (id) => {
  const room = TestRoom.populated(id);
  room.send(joinRule(alice, "restricted"));
  room.send(room.levels(alice, { invite: 50 }));
  const verdict = (authoriser, signer) => {
    const event = room.build(member(dave, "join", dave, { join_authorised_via_users_server: authoriser }));
    const pdu = signPdu(event.pdu, room.version, signer, keyOf(signer));
    return authorise({ ...event, pdu }, room.lookup, room.version)?.reason ?? "allowed";
  };
  expect(verdict(alice, "a.test")).toBe("allowed");
  expect(verdict(alice, "c.test")).toMatch("not signed");
  expect(verdict("alice", "a.test")).toMatch("not signed");
  expect(verdict(carol, "c.test")).toMatch("restricted");
  room.send(member(alice, "leave"));
  expect(verdict(alice, "a.test")).toMatch("restricted");
});
