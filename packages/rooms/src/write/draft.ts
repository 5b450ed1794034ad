import {
  authorise,
  authStateKeys,
  buildEvent,
  type EncodedEvent,
  encodePdu,
  type EventTemplate,
  forbidden,
  isUserId,
  membershipOf,
  type RoomEvent,
  type RoomVersion,
} from "@insula/protocol";
import { randomString } from "@insula/runtime";
import type { Change, Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { EVENT_CHANGE, REWRITE_CHANGE, STATE_CHANGE } from "../changes.ts";
import type { Outcome, StoredEvent } from "../events/stored-event.ts";
import { noteProvisional } from "../partial-state/provisional.ts";
import { requireKnownMember } from "../partial-state/waiting.ts";
import { approvedForSending } from "../policy/opinions.ts";
import { placeOurOwn } from "../receiving/place.ts";
import { withholdRedaction } from "../redactions/apply.ts";
import type { Room } from "../room.ts";
import type { RoomGraph } from "../state/graph.ts";
import { lookupIn, RoomState } from "../state/room-state.ts";
import { EFFECTS, LOCAL_CHECKS, STATE_EFFECTS } from "./hooks.ts";
import type { Opinion } from "./postponement.ts";
import { beginIntervals, endIntervals, type NewEvent, rewriteEvent } from "./rows.ts";
import type { Transaction } from "./transaction.ts";

export interface AppendOptions {
  readonly transaction?: Transaction;
  /** The default is now. */
  readonly timestamp?: number;
}

interface Placement {
  /** Undefined for an event that came without its history. */
  readonly stateBefore: RoomState | undefined;
  readonly outcome?: Outcome;
  readonly transaction?: Transaction;
  readonly outbound?: boolean;
  /** The copy that was stored without its history, which keeps its nid, its content and any place in the timeline. */
  readonly known?: StoredEvent;
}

export interface Head {
  readonly extremities: readonly number[];
  readonly state: RoomState;
}

/**
 * One operation's changes to a room, which are committed together or not at all. It sees its own changes, and
 * those of the operations ahead of it in the same commit.
 */
export class RoomDraft {
  readonly tenant: Tenant;
  readonly graph: RoomGraph;
  /** What policy servers have said since the operation first ran. */
  readonly opinions: readonly Opinion[];
  readonly newEvents = new Map<number, NewEvent>();
  readonly changes: Change[] = [];
  readonly statements: Statement[] = [];
  /** Run once the draft has committed. They must not throw. */
  readonly afterCommit: (() => void)[] = [];
  #room: Room;

  constructor(tenant: Tenant, room: Room, graph: RoomGraph, opinions: readonly Opinion[]) {
    this.opinions = opinions;
    this.tenant = tenant;
    this.graph = graph;
    this.#room = room;
  }

  get room(): Room {
    return this.#room;
  }

  get state(): RoomState {
    return this.stateUnder(this.#room.stateRoot);
  }

  stateUnder(root: string): RoomState {
    return new RoomState(this.graph, this.#room.version, root);
  }

  /** Sends an event from one of our users. */
  async append(template: EventTemplate, options: AppendOptions = {}): Promise<StoredEvent> {
    return this.appendBuilt(await this.build(template, options.timestamp), options.transaction);
  }

  /** Makes, signs and authorises the room's next event, without adding it. */
  async build(template: EventTemplate, timestamp = this.tenant.clock.now()): Promise<EncodedEvent> {
    const { roomId, version, extremities } = this.#room;
    await requireKnownMember(this, template);
    const state = await this.state.getMany(authStateKeys(template, version));
    const create = version.roomIdFromCreateEvent ? await this.state.getMany([["m.room.create", ""]]) : [];
    const event = buildEvent({
      version,
      roomId,
      template,
      prevEvents: [...(await this.graph.eventsByNid(extremities)).values()],
      authEvents: state,
      timestamp,
      serverName: this.tenant.serverName,
      key: this.tenant.signingKey,
      randomId: version.eventIdInEvent ? randomString(24) : "",
    });
    const refusal = authorise(event, lookupIn([...state, ...create]), version);
    if (refusal !== undefined) throw forbidden(refusal.reason);
    for (const check of LOCAL_CHECKS) await check(this, event);
    return event;
  }

  /** Adds an authorised event that follows all of this draft's extremities. */
  async appendBuilt(built: EncodedEvent, transaction?: Transaction): Promise<StoredEvent> {
    const approved = await approvedForSending(this, built);
    if (approved !== built) return placeOurOwn(this, approved, transaction);
    const event = await this.store(built, { stateBefore: this.state, transaction, outbound: true });
    await this.publish(event, { extremities: [event.nid], state: this.stateUnder(event.stateAfter ?? "") });
    return event;
  }

  /** Keeps an event that has been judged, outside the timeline until it is published. */
  async store(encoded: EncodedEvent, placement: Placement): Promise<StoredEvent> {
    const { stateBefore, outcome = "accepted", transaction, outbound = false, known } = placement;
    const { eventId, roomId, pdu } = known ?? encoded;
    const nid = known?.nid ?? (await this.tenant.db.nextId());
    const { json, isKnown } = this.newEvents.get(nid) ?? { json: encoded.json, isKnown: known !== undefined };
    const { type, state_key: stateKey } = pdu;
    const setsState = stateKey !== undefined && outcome !== "rejected";
    const stateAfter = setsState ? await stateBefore?.with([[[type, stateKey], nid]]) : stateBefore;
    const event: StoredEvent = {
      eventId,
      roomId,
      pdu,
      nid,
      roomNid: this.#room.nid,
      version: this.#room.version,
      outcome,
      outbound,
      position: known?.position,
      stateBefore: stateBefore?.root,
      stateAfter: stateAfter?.root,
      replaces: setsState ? (await stateBefore?.get(type, stateKey))?.nid : undefined,
      redactedBy: known?.redactedBy,
      threadId: known?.threadId,
      verdict: known?.verdict,
      transaction: transaction ?? known?.transaction,
      size: json.length,
    };
    this.graph.add(event);
    this.newEvents.set(nid, { event, json, isKnown, txnKey: transaction?.key });
    if (isKnown) this.changes.push({ kind: REWRITE_CHANGE, roomId, ref: nid });
    if (this.#room.isPartial && stateBefore !== undefined && known?.stateBefore === undefined) {
      this.statements.push(noteProvisional(event));
    }
    return event;
  }

  /** Puts an event that this draft stored at the end of the timeline, and moves the room to `head`. */
  async publish(event: StoredEvent, head: Head): Promise<void> {
    const stored = this.newEvents.get(event.nid);
    if (stored === undefined) throw new Error("Only an event that this draft stored can be published");
    if (await withholdRedaction(this, event)) return this.moveTo(head);
    const { ended, begun } = await this.#compare(head.state);
    const { type, state_key: stateKey } = event.pdu;
    const explained =
      stateKey === undefined
        ? ended.length + begun.length === 0
        : begun.length === 1 &&
          begun[0] === event &&
          ended.every(({ pdu }) => pdu.type === type && pdu.state_key === stateKey);
    const setsState = explained && stateKey !== undefined;
    const change = {
      kind: EVENT_CHANGE,
      roomId: event.roomId,
      ref: event.nid,
      key: setsState ? type : undefined,
      userId: setsState ? memberOf(event) : undefined,
    };
    stored.change = change;
    this.changes.push(change);
    if (!explained) this.#announceState([...ended, ...begun]);
    await this.#move(head, ended, begun, change);
    await this.#runEffects(event);
  }

  /** Gives a stored event a position that has been passed, so that it is history and never news. */
  async publishInPast(nid: number, position: number): Promise<void> {
    const known = (await this.graph.eventsByNid([nid])).get(nid);
    if (known === undefined || (await withholdRedaction(this, known))) return;
    const event = { ...known, position };
    this.graph.add(event);
    this.newEvents.set(nid, {
      json: "",
      isKnown: true,
      txnKey: undefined,
      ...this.newEvents.get(nid),
      event,
    });
    this.changes.push({ kind: REWRITE_CHANGE, roomId: event.roomId, ref: nid });
    await this.#runEffects(event);
  }

  async #runEffects(event: StoredEvent): Promise<void> {
    for (const effect of EFFECTS) await effect(this, this.newEvents.get(event.nid)?.event ?? event);
  }

  /** Puts the redacted form of an event in the place of the original, whether or not that has been committed. */
  async rewrite(event: StoredEvent): Promise<void> {
    const { nid, roomId, pdu } = event;
    const current = pdu.state_key === undefined ? undefined : await this.state.get(pdu.type, pdu.state_key);
    const json = encodePdu(pdu, event.version);
    const stored = this.newEvents.get(nid);
    if (stored !== undefined) this.newEvents.set(nid, { ...stored, event, json });
    this.graph.add(event);
    this.changes.push({
      kind: REWRITE_CHANGE,
      roomId,
      ref: nid,
      key: current?.nid === nid ? pdu.type : undefined,
    });
    this.statements.push(rewriteEvent(event, json));
    if (current?.nid !== nid) return;
    for (const effect of STATE_EFFECTS) await effect(this, { ended: [current], begun: [event] });
  }

  /** Moves the room to `head` with no new event in its timeline. */
  async moveTo(head: Head): Promise<void> {
    const { ended, begun } = await this.#compare(head.state);
    if (ended.length + begun.length === 0) this.#room = { ...this.#room, extremities: head.extremities };
    else await this.#move(head, ended, begun, this.#announceState([...ended, ...begun]));
  }

  /** For a room whose create event has yet to be seen. */
  adoptVersion(version: RoomVersion): void {
    this.#room = { ...this.#room, version };
  }

  setPartial(isPartial: boolean): void {
    this.#room = { ...this.#room, isPartial };
  }

  /** The change that published an event of this draft, for `positionOf`. */
  changeOf(event: StoredEvent): Change | undefined {
    return this.newEvents.get(event.nid)?.change;
  }

  async #compare(state: RoomState): Promise<{ ended: StoredEvent[]; begun: StoredEvent[] }> {
    const differences = await this.state.changesTo(state);
    const load = async (nids: number[]): Promise<StoredEvent[]> =>
      nids.length === 0 ? [] : [...(await this.graph.eventsByNid(nids)).values()];
    return {
      ended: await load(differences.flatMap(({ before }) => before ?? [])),
      begun: await load(differences.flatMap(({ after }) => after ?? [])),
    };
  }

  #announceState(changed: readonly StoredEvent[]): Change {
    const change = { kind: STATE_CHANGE, roomId: this.#room.roomId };
    this.changes.push(change);
    for (const userId of new Set(changed.map(memberOf))) {
      if (isUserId(userId) && this.tenant.owns(userId)) this.changes.push({ ...change, userId });
    }
    return change;
  }

  async #move(
    { extremities, state }: Head,
    ended: StoredEvent[],
    begun: StoredEvent[],
    at: Change,
  ): Promise<void> {
    if (ended.length > 0) this.statements.push(endIntervals(this.#room.nid, ended, at));
    if (begun.length > 0) {
      this.statements.push(beginIntervals(this.#room.nid, begun, at, this.tenant.serverName));
    }
    const joinedCount = this.#room.joinedCount + countJoins(begun) - countJoins(ended);
    this.#room = { ...this.#room, extremities, stateRoot: state.root, joinedCount };
    if (ended.length + begun.length === 0) return;
    for (const effect of STATE_EFFECTS) await effect(this, { ended, begun });
  }
}

function countJoins(events: readonly RoomEvent[]): number {
  return events.filter((event) => membershipOf(event) === "join").length;
}

function memberOf({ pdu }: RoomEvent): string | undefined {
  return pdu.type === "m.room.member" ? pdu.state_key : undefined;
}
