import { authStateKeys } from "../authorisation/auth-events.ts";
import { authEventIds, type RoomEvent, stateKeyOf, templateOf } from "../events/pdu.ts";
import type { EventId } from "../identifiers/ids.ts";
import type { RoomVersion } from "../room-versions.ts";

/** Event ids by `stateKeyOf`. */
export type StateIds = ReadonlyMap<string, EventId>;

/** Each is called a few times in a resolution, however large the conflict. */
export interface StateSource {
  /** Leaves out the events that it does not have. */
  events(ids: EventId[]): Promise<ReadonlyMap<EventId, RoomEvent & { rejected: boolean }>>;
  /** The ids reachable through `auth_events`, with or without those given. */
  authChain(ids: EventId[]): Promise<ReadonlySet<EventId>>;
}

export const CREATE = stateKeyOf("m.room.create", "");
export const POWER_LEVELS = stateKeyOf("m.room.power_levels", "");
export const JOIN_RULES = stateKeyOf("m.room.join_rules", "");

export function keyOf({ pdu }: RoomEvent): string {
  return stateKeyOf(pdu.type, pdu.state_key ?? "");
}

/**
 * The events loaded for one resolution. A rejected event authorises nothing and never becomes state, so it is
 * left out, like one that is missing.
 */
export class EventGraph {
  readonly #source: StateSource;
  readonly #events = new Map<EventId, RoomEvent>();

  constructor(source: StateSource) {
    this.#source = source;
  }

  async load(ids: Iterable<EventId>): Promise<void> {
    const wanted = [...new Set(ids)].filter((id) => !this.#events.has(id));
    if (wanted.length === 0) return;
    for (const [id, event] of await this.#source.events(wanted)) {
      if (!event.rejected && event.pdu.state_key !== undefined) this.#events.set(id, event);
    }
  }

  /** Loads the part of `state` that authorising `events` can read, which in a large room is very little. */
  async loadAuthState(events: RoomEvent[], state: StateIds, version: RoomVersion): Promise<void> {
    const keys = events.flatMap(({ pdu }) =>
      authStateKeys(templateOf(pdu, version), version).map(([type, stateKey]) => stateKeyOf(type, stateKey)),
    );
    await this.load([CREATE, ...keys].flatMap((key) => state.get(key) ?? []));
  }

  /** The ids given and their auth chains. */
  async closure(ids: EventId[]): Promise<Set<EventId>> {
    return new Set(ids.length === 0 ? [] : [...ids, ...(await this.#source.authChain(ids))]);
  }

  get(id: EventId | undefined): RoomEvent | undefined {
    return id === undefined ? undefined : this.#events.get(id);
  }

  getAll(ids: Iterable<EventId>): RoomEvent[] {
    return [...ids].flatMap((id) => this.#events.get(id) ?? []);
  }

  /** The event's own auth event for a piece of state. */
  cited(event: RoomEvent, key: string): RoomEvent | undefined {
    return this.getAll(authEventIds(event.pdu)).find((authEvent) => keyOf(authEvent) === key);
  }
}

/** For each event, those among `events` that cite it as an auth event. */
export function citersAmong(events: Iterable<RoomEvent>): Map<EventId, EventId[]> {
  const citers = new Map<EventId, EventId[]>();
  for (const { eventId, pdu } of events) {
    for (const cited of new Set(authEventIds(pdu))) {
      const known = citers.get(cited);
      if (known === undefined) citers.set(cited, [eventId]);
      else known.push(eventId);
    }
  }
  return citers;
}

/** `start` and everything reachable from it. A set's iterator visits what is added along the way. */
export function reachable(start: Iterable<EventId>, next: (id: EventId) => readonly EventId[]): Set<EventId> {
  const found = new Set(start);
  for (const id of found) for (const neighbour of next(id)) found.add(neighbour);
  return found;
}
