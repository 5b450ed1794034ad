import type { EncodedEvent, EventId } from "@insula/protocol";
import { writeRoom } from "@insula/rooms";
import { type Missing, type Placed, placeInPast, stateFromIds } from "@insula/rooms/receiving";
import { DuplicateError } from "@insula/store";
import { unlessPeerFails } from "../requests/errors.ts";
import { fetchAuthChain, fetchEvent, fetchStateBefore, type RoomSource } from "./fetch.ts";

type Place = typeof placeInPast;
type Result = Placed | Missing;

/** What one gap, or one page of history, may cost in requests for state and for auth chains. */
const MAX_STATE_FETCHES = 10;
const MAX_CHAIN_FETCHES = 10;

const UNPLACEABLE: Missing = { outcome: "missing", prevEvents: [], authEvents: [] };

/** Places events from one server, fetching from it, within a budget, whatever they need first. */
export class Puller {
  readonly #source: RoomSource;
  readonly #inHand = new Map<EventId, EncodedEvent>();
  readonly #statesAsked = new Set<EventId>();
  readonly #unobtainable = new Set<EventId>();
  #chainFetches = 0;

  constructor(source: RoomSource) {
    this.#source = source;
  }

  /** Spares a request, should one of these be needed as an anchor. */
  offer(events: Iterable<EncodedEvent>): void {
    for (const event of events) this.#inHand.set(event.eventId, event);
  }

  /** Fetches missing auth events, but not missing prev events. */
  async place(event: EncodedEvent, place: Place): Promise<Result> {
    const result = await this.#attempt(event, place);
    if (result.outcome !== "missing" || result.prevEvents.length > 0 || result.authEvents.length === 0)
      return result;
    if (this.#chainFetches++ >= MAX_CHAIN_FETCHES) return result;
    await unlessPeerFails(fetchAuthChain(this.#source, event.eventId));
    return this.#attempt(event, place);
  }

  /** Places events, oldest first, in as few commits as it can. `rescue` is given each that lacks something. */
  async placeAll(
    events: readonly EncodedEvent[],
    place: Place,
    rescue: (event: EncodedEvent) => Promise<unknown>,
  ): Promise<void> {
    let waiting = events;
    for (let round = 0; waiting.length > 0 && round <= MAX_STATE_FETCHES + MAX_CHAIN_FETCHES; round++) {
      const results = await Promise.all(waiting.map((event) => this.#attempt(event, place)));
      const [first, ...rest] = waiting.filter((_, index) => results[index]?.outcome === "missing");
      if (first !== undefined) await rescue(first);
      waiting = rest;
    }
  }

  /** Places an event whose past is unknown, with the state that the server says came before it. */
  async placeByState(event: EncodedEvent, place: Place): Promise<Result> {
    const stateIds = await this.#stateBefore(event.eventId);
    return stateIds === undefined ? UNPLACEABLE : this.#placeOn(stateIds, event, place);
  }

  /** Places each event by its state, outside the timeline, so that later ones can follow it. Gives those placed. */
  async anchor(eventIds: readonly EventId[]): Promise<EncodedEvent[]> {
    const anchors: EncodedEvent[] = [];
    for (const eventId of eventIds) {
      const stateIds = await this.#stateBefore(eventId);
      if (stateIds === undefined) continue;
      const event = this.#inHand.get(eventId) ?? (await unlessPeerFails(fetchEvent(this.#source, eventId)));
      if (event === undefined) this.#unobtainable.add(eventId);
      else if ((await this.#placeOn(stateIds, event, placeInPast)).outcome !== "missing") anchors.push(event);
    }
    return anchors;
  }

  /** Whether `anchor` asked for the event, and was given none that it could verify. */
  isUnobtainable(eventId: EventId): boolean {
    return this.#unobtainable.has(eventId);
  }

  async #stateBefore(eventId: EventId): Promise<EventId[] | undefined> {
    if (this.#statesAsked.has(eventId) || this.#statesAsked.size >= MAX_STATE_FETCHES) return undefined;
    this.#statesAsked.add(eventId);
    return unlessPeerFails(fetchStateBefore(this.#source, eventId));
  }

  #placeOn(stateIds: readonly EventId[], event: EncodedEvent, place: Place): Promise<Result> {
    return this.place(event, async (draft) =>
      place(draft, event, { stateBefore: await stateFromIds(draft, stateIds) }),
    );
  }

  async #attempt(event: EncodedEvent, place: Place): Promise<Result> {
    const { tenant, room } = this.#source;
    try {
      return await writeRoom(tenant, room.roomId, (draft) => place(draft, event));
    } catch (error) {
      // Where senders choose ids, one may choose that of an event in another room.
      if (error instanceof DuplicateError) return UNPLACEABLE;
      throw error;
    }
  }
}
