import {
  type EncodedEvent,
  encodePdu,
  type EventId,
  forbidden,
  MAX_PREV_EVENTS,
  prevEventIds,
  redact,
  type Refusal,
  type RoomEvent,
} from "@insula/protocol";
import type { Outcome, StoredEvent } from "../events/stored-event.ts";
import { resolveForks } from "../graph/resolve.ts";
import { waitsForWholeState, withAssumedMembers } from "../partial-state/provisional.ts";
import { opinionOf } from "../policy/opinions.ts";
import { purgedBefore } from "../purging/purged-before.ts";
import type { RoomState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import type { Transaction } from "../write/transaction.ts";
import {
  authorityIds,
  checkAgainst,
  checkIsNoSecondCreate,
  checkOwnAuthority,
  judgedEvents,
} from "./checks.ts";
import { extremitiesBeside, extremitiesOf, headWith, isMergeEvent, rootsAfter } from "./extremities.ts";

/** Nothing was stored, because these must be fetched first. */
export interface Missing {
  readonly outcome: "missing";
  readonly prevEvents: readonly EventId[];
  readonly authEvents: readonly EventId[];
}

export interface Placed {
  readonly outcome: Outcome;
  readonly event: StoredEvent;
  /** It had been placed before. */
  readonly isRepeat?: true;
  readonly refusal?: Refusal;
}

interface Judgement {
  readonly outcome: Outcome;
  readonly stateBefore: RoomState;
  readonly known: StoredEvent | undefined;
  readonly refusal?: Refusal;
}

export interface PlaceOptions {
  /** As a peer gave it, for an event whose prev events we lack. */
  readonly stateBefore?: RoomState;
  /** It is ours to pass on to the room's other servers. */
  readonly outbound?: boolean;
  readonly transaction?: Transaction;
}

const TOO_MANY_FORKS = { reason: "The room has too many forks" };
const PURGED = { reason: "The room's messages of that time have been purged" };

/** Adds an event whose signatures have been checked to the live end of the room. Adding it again does nothing. */
export async function placeLive(
  draft: RoomDraft,
  event: EncodedEvent,
  options: PlaceOptions = {},
): Promise<Placed | Missing> {
  const judgement = await judge(draft, event, options);
  if (!("stateBefore" in judgement)) return judgement;
  if (judgement.outcome !== "accepted") return keep(draft, event, judgement);

  if (options.outbound !== true && (await mayHaveBeenPurged(draft, event))) {
    const pdu = redact(event.pdu, draft.room.version);
    const bare = { ...event, pdu, json: encodePdu(pdu, draft.room.version) };
    return keep(draft, bare, { ...judgement, outcome: "soft-failed", refusal: PURGED });
  }
  const { refusal, signed } = await checkIsWelcome(draft, event, judgement);
  const others = refusal === undefined ? await extremitiesBeside(draft, event) : undefined;
  if (others === undefined) {
    return keep(draft, event, { ...judgement, outcome: "soft-failed", refusal: refusal ?? TOO_MANY_FORKS });
  }
  const stored = await draft.store(signed, { ...options, ...judgement });
  const head = await headWith(draft, [...others, stored]);
  // An invite that came ahead of its room is in the timeline already.
  const isNews = stored.position === undefined && !isMergeEvent(stored);
  if (isNews && !waitsForWholeState(draft, stored)) await draft.publish(stored, head);
  else await draft.moveTo(head);
  return { outcome: "accepted", event: stored };
}

/** For an event that was built earlier. The room may have moved on, so it is judged as another server's would be. */
export async function placeOurOwn(
  draft: RoomDraft,
  event: EncodedEvent,
  transaction?: Transaction,
): Promise<StoredEvent> {
  const result = await placeLive(draft, event, { outbound: true, transaction });
  if (result.outcome !== "accepted") throw forbidden("The room changed, and no longer allows this event");
  return result.event;
}

/**
 * A purge leaves no trace of a message, so one that is sent again is known by its age. One that follows the room's
 * live end cannot have been here before, whatever its server's clock says.
 */
async function mayHaveBeenPurged(draft: RoomDraft, { pdu }: RoomEvent): Promise<boolean> {
  if (pdu.state_key !== undefined) return false;
  const prevIds = prevEventIds(pdu);
  if ((await extremitiesOf(draft)).some(({ eventId }) => prevIds.includes(eventId))) return false;
  return pdu.origin_server_ts < (await purgedBefore(draft.tenant, draft.room));
}

/** The checks that can only soft-fail an event: check 6, and that of the room's policy server, which signs it. */
async function checkIsWelcome(
  draft: RoomDraft,
  event: EncodedEvent,
  { known, stateBefore }: Judgement,
): Promise<{ refusal: Refusal | undefined; signed: EncodedEvent }> {
  const refusal = await checkAgainstPresent(draft, known ?? event, stateBefore);
  if (refusal !== undefined) return { refusal, signed: event };
  const subject = known === undefined ? event : { ...known, json: encodePdu(known.pdu, known.version) };
  const opinion = await opinionOf(draft, subject);
  return { refusal: opinion.refusal && { reason: opinion.refusal.message }, signed: opinion.event };
}

/**
 * Check 6. After a gap, the event's own state may hold what the room's has yet to learn, such as its sender's join,
 * so the two together are asked before it fails. A ban or a demotion wins that resolution.
 */
async function checkAgainstPresent(
  draft: RoomDraft,
  event: RoomEvent,
  stateBefore: RoomState,
): Promise<Refusal | undefined> {
  const { version, isPartial } = draft.room;
  const present = isPartial ? await withAssumedMembers(draft, draft.state, event) : draft.state;
  if ((await checkAgainst(present, event, version)) === undefined) return undefined;
  const roots = [...rootsAfter(await extremitiesOf(draft)), stateBefore.root];
  return checkAgainst(await resolveForks(draft, roots), event, version);
}

/** Adds an event to the room's graph, with its state, but not to its timeline or its current state. */
export async function placeInPast(
  draft: RoomDraft,
  event: EncodedEvent,
  options: PlaceOptions = {},
): Promise<Placed | Missing> {
  const judgement = await judge(draft, event, options);
  return "stateBefore" in judgement ? keep(draft, event, judgement) : judgement;
}

async function keep(draft: RoomDraft, event: EncodedEvent, judgement: Judgement): Promise<Placed> {
  const { outcome, refusal } = judgement;
  return { outcome, refusal, event: await draft.store(event, judgement) };
}

/** Checks 4 and 5. */
export async function judge(
  draft: RoomDraft,
  event: EncodedEvent,
  options: PlaceOptions,
): Promise<Judgement | Placed | Missing> {
  const { version } = draft.room;
  const known = (await draft.graph.eventsById([event.eventId])).get(event.eventId);
  if (known?.stateBefore !== undefined) return { outcome: known.outcome, event: known, isRepeat: true };
  // In the oldest room versions an id proves nothing of the content, so the copy that we hold is the one judged.
  const subject = known ?? event;

  const prevIds = options.stateBefore === undefined ? prevEventIds(subject.pdu) : [];
  // Old history may cite more. Resolving so many states could take any time, so its server is asked for the result.
  if (prevIds.length > MAX_PREV_EVENTS) return { outcome: "missing", prevEvents: prevIds, authEvents: [] };
  const prevs = await draft.graph.eventsById(prevIds);
  const judged = await judgedEvents(draft, authorityIds(subject, version));
  const prevEvents = prevIds.filter((id) => prevs.get(id)?.stateAfter === undefined);
  const authEvents = authorityIds(subject, version).filter((id) => !judged.has(id));
  if (prevEvents.length + authEvents.length > 0) return { outcome: "missing", prevEvents, authEvents };

  const stateBefore = options.stateBefore ?? (await stateAfterAll(draft, [...prevs.values()]));
  const isPartial = draft.room.isPartial && options.stateBefore === undefined;
  const assumed = isPartial ? await withAssumedMembers(draft, stateBefore, subject) : stateBefore;
  const refusal =
    (await checkIsNoSecondCreate(draft, event)) ??
    checkOwnAuthority(subject, judged, version) ??
    (await checkAgainst(assumed, subject, version));
  if (refusal === undefined) return { outcome: "accepted", stateBefore: assumed, known };
  // Other events may rest on an accepted outlier, so no peer's account of its past may have it rejected.
  return { outcome: known?.outcome === "accepted" ? "soft-failed" : "rejected", stateBefore, known, refusal };
}

async function stateAfterAll(draft: RoomDraft, prevs: readonly StoredEvent[]): Promise<RoomState> {
  const roots = rootsAfter(prevs);
  if (roots.length <= 1) return draft.stateUnder(roots[0] ?? "");
  const isCurrent = roots.join() === rootsAfter(await extremitiesOf(draft)).join();
  return isCurrent ? draft.state : resolveForks(draft, roots);
}
