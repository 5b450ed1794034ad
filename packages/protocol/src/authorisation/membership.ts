import { type Membership, membershipOf, type Pdu, prevEventIds } from "../events/pdu.ts";
import { isUserId, serverNameOf } from "../identifiers/ids.ts";
import { stringAt } from "../json/values.ts";
import { isRestricted, joinRuleOf } from "./join-rules.ts";
import { creatorsOf } from "./power-levels.ts";
import { ALLOW, NOT_IN_ROOM, refuse, requireLevel, type RuleContext, type Verdict } from "./rule.ts";
import { authoriseThirdPartyInvite } from "./third-party-invite.ts";

const BANNED = refuse("You are banned from this room");

/** A member event, with what the room says of the two users beforehand. */
interface Change {
  pdu: Pdu;
  target: string;
  senderMembership: Membership | undefined;
  targetMembership: Membership | undefined;
}

/** Rule 5. */
export function authoriseMembership(pdu: Pdu, context: RuleContext): Verdict {
  const { state, version } = context;
  const { membership, join_authorised_via_users_server: authoriser } = pdu.content;
  // 5.1. The spec asks only for a state key. Synapse also needs a colon in it, but not a valid user ID.
  const target = pdu.state_key;
  if (target === undefined || !target.includes(":"))
    return refuse("A member event's state key must be a user ID");
  if (membership === undefined) return refuse("A member event must have a membership");
  // 5.2. `verifyEvent` has checked that this signature, if present, is valid. The spec asks for it whatever the
  // membership, and Synapse only for a join, which is where the key has a meaning.
  if (version.restrictedJoins && membership === "join" && authoriser !== undefined) {
    if (!isUserId(authoriser) || !Object.hasOwn(pdu.signatures, serverNameOf(authoriser))) {
      return refuse("The event is not signed by the server named in join_authorised_via_users_server");
    }
  }

  const change: Change = {
    pdu,
    target,
    senderMembership: membershipOf(state("m.room.member", pdu.sender)),
    targetMembership: membershipOf(state("m.room.member", target)),
  };
  if (membership === "join") return authoriseJoin(change, context);
  if (membership === "invite") return authoriseInvite(change, context);
  if (membership === "leave") return authoriseLeave(change, context);
  if (membership === "ban") return authoriseBan(change, context);
  if (membership === "knock" && version.knocking) return authoriseKnock(change, context);
  // 5.8
  return refuse("This room's version does not have that membership");
}

function authoriseJoin({ pdu, target, senderMembership }: Change, context: RuleContext): Verdict {
  const { state, version, create, levels } = context;
  // 5.3.1
  const followsCreate = pdu.prev_events.length === 1 && prevEventIds(pdu)[0] === create.eventId;
  if (followsCreate && target === creatorsOf(create, version)[0]) return ALLOW;
  // 5.3.2
  if (pdu.sender !== target) return refuse("You cannot make another user join a room");
  // 5.3.3
  if (senderMembership === "ban") return BANNED;

  const rule = joinRuleOf(state("m.room.join_rules", ""), version);
  const isAdmitted = senderMembership === "invite" || senderMembership === "join";
  // 5.3.4
  if (rule === "invite" || rule === "knock")
    return isAdmitted ? ALLOW : refuse("You are not invited to this room");
  // 5.3.5
  if (isRestricted(rule)) {
    if (isAdmitted) return ALLOW;
    const authoriser = stringAt(pdu.content, "join_authorised_via_users_server");
    const isVouchedFor =
      authoriser !== undefined &&
      membershipOf(state("m.room.member", authoriser)) === "join" &&
      levels.user(authoriser) >= levels.invite;
    return isVouchedFor
      ? ALLOW
      : refuse("This room is restricted, and no member who may invite vouches for you");
  }
  // 5.3.6, 5.3.7
  return rule === "public" ? ALLOW : refuse("This room's join rule lets nobody join");
}

function authoriseInvite(change: Change, { state, levels }: RuleContext): Verdict {
  const { pdu, target, senderMembership, targetMembership } = change;
  // 5.4.1
  if (pdu.content.third_party_invite !== undefined) {
    if (targetMembership === "ban") return refuse(`${target} is banned from this room`);
    return authoriseThirdPartyInvite(pdu, state);
  }
  // 5.4.2
  if (senderMembership !== "join") return NOT_IN_ROOM;
  // 5.4.3
  // Bridges look for these very words.
  if (targetMembership === "join") return refuse(`${target} is already in the room`);
  if (targetMembership === "ban") return refuse(`${target} is banned from this room`);
  // 5.4.4, 5.4.5
  return requireLevel(levels.user(pdu.sender), levels.invite, "invite users");
}

function authoriseLeave(change: Change, { levels }: RuleContext): Verdict {
  const { pdu, target, senderMembership, targetMembership } = change;
  // 5.5.1
  if (pdu.sender === target) {
    if (senderMembership === "ban") return BANNED;
    return senderMembership === undefined || senderMembership === "leave" ? NOT_IN_ROOM : ALLOW;
  }
  // 5.5.2
  if (senderMembership !== "join") return NOT_IN_ROOM;
  // 5.5.3
  const level = levels.user(pdu.sender);
  const mayNotUnban = targetMembership === "ban" ? requireLevel(level, levels.ban, "unban users") : ALLOW;
  // 5.5.4, 5.5.5
  return (
    mayNotUnban ?? requireLevel(level, levels.kick, "kick users") ?? requireRank(level, levels.user(target))
  );
}

function authoriseBan({ pdu, target, senderMembership }: Change, { levels }: RuleContext): Verdict {
  // 5.6.1
  if (senderMembership !== "join") return NOT_IN_ROOM;
  // 5.6.2, 5.6.3
  const level = levels.user(pdu.sender);
  return requireLevel(level, levels.ban, "ban users") ?? requireRank(level, levels.user(target));
}

function requireRank(senderLevel: number, targetLevel: number): Verdict {
  return targetLevel < senderLevel ? ALLOW : refuse("That user's power level is not below yours");
}

function authoriseKnock({ pdu, target, senderMembership }: Change, { state, version }: RuleContext): Verdict {
  // 5.7.1
  const rule = joinRuleOf(state("m.room.join_rules", ""), version);
  if (rule !== "knock" && rule !== "knock_restricted") return refuse("This room does not take knocks");
  // 5.7.2
  if (pdu.sender !== target) return refuse("You cannot knock for another user");
  // 5.7.3, 5.7.4
  if (senderMembership === "ban") return BANNED;
  if (senderMembership === "invite") return refuse("You are already invited to this room");
  return senderMembership === "join" ? refuse("You are already in this room") : ALLOW;
}
