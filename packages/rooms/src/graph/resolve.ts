import {
  authEventIds,
  authStateKeys,
  type EventId,
  resolveState,
  splitStateKey,
  type StateIds,
  stateKeyOf,
  templateOf,
} from "@insula/protocol";
import type { StoredEvent } from "../events/stored-event.ts";
import type { RoomState, StateKey } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { authChainOf } from "./auth-chain.ts";
import { findWitnesses } from "./witnesses.ts";

const ALWAYS_READ: readonly StateKey[] = [
  ["m.room.create", ""],
  ["m.room.power_levels", ""],
];

export function stateKeyOfEvent({ pdu }: StoredEvent): StateKey {
  return [pdu.type, pdu.state_key ?? ""];
}

const nameOf = (event: StoredEvent): string => stateKeyOf(...stateKeyOfEvent(event));

/**
 * Merges the states of forks. The algorithm is given only the entries in dispute and the agreed ones that can bear
 * on them, so the cost follows the size of the fork, not of the room.
 */
export async function resolveForks(draft: RoomDraft, roots: readonly string[]): Promise<RoomState> {
  const states = [...new Set(roots)].map((root) => draft.stateUnder(root));
  const [first] = states;
  if (first === undefined) throw new Error("There is no state to resolve");
  if (states.length === 1) return first;

  const disputed = await disputedKeys(draft, first, states);
  const sides = await Promise.all(states.map((state) => state.getMany([...disputed.values()])));
  const ancestry = await authChainOf(draft.tenant, draft.graph, sides.flat());
  const involved = new Map([...sides.flat(), ...ancestry].map((event) => [event.eventId, event]));
  const agreedIn = async (keys: StateKey[]): Promise<StoredEvent[]> => {
    const distinct = new Map(keys.map((key) => [stateKeyOf(...key), key]));
    return first.getMany([...distinct].flatMap(([name, key]) => (disputed.has(name) ? [] : [key])));
  };

  const { version } = draft.room;
  const witnesses = await findWitnesses(draft.tenant, inSomeChainsOnly(sides, involved), async (nids) => {
    const events = await draft.graph.eventsByNid(nids);
    const agreed = await agreedIn(Array.from(events.values(), stateKeyOfEvent));
    return agreed.map(({ nid }) => nid).filter((nid) => events.has(nid));
  });
  // The search reads committed edges only, so any uncommitted event may be a witness too.
  const others = [...(await draft.graph.eventsByNid(witnesses)).values(), ...draft.graph.addedEvents()];
  const agreed = await agreedIn([
    ...ALWAYS_READ,
    ...[...involved.values(), ...others].map(stateKeyOfEvent),
    ...[...involved.values()].flatMap(({ pdu }) => authStateKeys(templateOf(pdu, version), version)),
  ]);

  const stateSets = sides.map(
    (side): StateIds => new Map([...agreed, ...side].map((event) => [nameOf(event), event.eventId])),
  );
  return applyTo(draft, first, stateSets[0] ?? new Map(), await resolve(draft, stateSets));
}

async function disputedKeys(
  draft: RoomDraft,
  first: RoomState,
  states: readonly RoomState[],
): Promise<Map<string, StateKey>> {
  const differences = (await Promise.all(states.map((state) => first.changesTo(state)))).flat();
  const events = await draft.graph.eventsByNid(
    differences.flatMap(({ before, after }) => before ?? after ?? []),
  );
  return new Map(Array.from(events.values(), (event) => [nameOf(event), stateKeyOfEvent(event)]));
}

/** The nids of the events that some sides rest on and others do not, leaving out the sides' own. */
function inSomeChainsOnly(
  sides: readonly StoredEvent[][],
  involved: ReadonlyMap<EventId, StoredEvent>,
): number[] {
  const chains = sides.map((side) => {
    const chain = new Set(side.map(({ eventId }) => eventId));
    for (const id of chain) {
      const event = involved.get(id);
      if (event !== undefined) for (const cited of authEventIds(event.pdu)) chain.add(cited);
    }
    return chain;
  });
  const disputed = new Set(sides.flat().map(({ nid }) => nid));
  return [...involved.values()]
    .filter(({ nid, eventId }) => !disputed.has(nid) && !chains.every((chain) => chain.has(eventId)))
    .map(({ nid }) => nid);
}

function resolve({ tenant, graph, room }: RoomDraft, stateSets: StateIds[]): Promise<StateIds> {
  return resolveState(room.version, stateSets, {
    async events(ids) {
      const events = await graph.eventsById(ids);
      return new Map(
        Array.from(events, ([id, event]) => [id, { ...event, rejected: event.outcome === "rejected" }]),
      );
    },
    async authChain(ids) {
      const chain = await authChainOf(tenant, graph, (await graph.eventsById(ids)).values());
      return new Set(chain.map(({ eventId }) => eventId));
    },
  });
}

async function applyTo(
  draft: RoomDraft,
  state: RoomState,
  before: StateIds,
  after: StateIds,
): Promise<RoomState> {
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (name) => before.get(name) !== after.get(name),
  );
  const winners = await draft.graph.eventsById(changed.flatMap((name) => after.get(name) ?? []));
  const nids = new Map(Array.from(winners.values(), (event) => [nameOf(event), event.nid]));
  return state.with(changed.map((name) => [splitStateKey(name), nids.get(name)]));
}
