import type { EncodedEvent } from "@insula/protocol";
import { keepOutOfBlocked } from "../blocking/blocks.ts";
import { refreshEntry } from "../directory/entry.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { noteKind } from "../listing/kind.ts";
import { noticeGuestAccess } from "../membership/guests.ts";
import { keepNoticeInvite } from "../membership/notice-invite.ts";
import { evaluatePushRules } from "../notifications/evaluate.ts";
import { noticeRetention, scheduleExpiry } from "../purging/lifetimes.ts";
import { applyEarlyRedaction, applyRedaction } from "../redactions/apply.ts";
import { checkRedaction } from "../redactions/rules.ts";
import { checkRelation } from "../relations/check.ts";
import { recordRelation } from "../relations/rows.ts";
import { indexEvent } from "../search/entries.ts";
import { checkMessageContent } from "../sending/message-content.ts";
import { keepMemberIn, spendInviteToken } from "../third-party-invites/tokens.ts";
import { checkEdge, recordEdge } from "../threading/edges.ts";
import type { RoomDraft } from "./draft.ts";

/** Refuses, by throwing, an event of our own users that the authorisation rules would let through. */
type LocalCheck = (draft: RoomDraft, event: EncodedEvent) => Promise<void> | void;

/**
 * Adds what is derived from an event to the write that publishes it. It sees remote events too, so it never refuses.
 * A backfilled event has its `position` already and no `draft.changeOf`, and must not be treated as news.
 */
type Effect = (draft: RoomDraft, event: StoredEvent) => Promise<void> | void;

/** The events that left the room's current state, and those that entered it. */
export interface StateChange {
  readonly ended: readonly StoredEvent[];
  readonly begun: readonly StoredEvent[];
}

/** Like an `Effect`, but it also sees the changes that come of resolving forks or of joining a remote room. */
type StateEffect = (draft: RoomDraft, change: StateChange) => Promise<void> | void;

export const LOCAL_CHECKS: readonly LocalCheck[] = [
  keepOutOfBlocked,
  keepNoticeInvite,
  keepMemberIn,
  checkMessageContent,
  checkRedaction,
  checkRelation,
  checkEdge,
];

/** Those after `applyEarlyRedaction` are given the redacted form of an event whose redaction came first. */
export const EFFECTS: readonly Effect[] = [
  recordEdge,
  spendInviteToken,
  applyRedaction,
  applyEarlyRedaction,
  recordRelation,
  indexEvent,
  evaluatePushRules,
  scheduleExpiry,
];

export const STATE_EFFECTS: readonly StateEffect[] = [
  refreshEntry,
  noticeGuestAccess,
  noteKind,
  noticeRetention,
];
