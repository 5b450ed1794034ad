import { stateKeyOf } from "@insula/protocol";
import { STATE_CHANGE, type StoredEvent } from "@insula/rooms";
import { groupBy } from "@insula/runtime";
import { readMembers } from "../../reading/members.ts";
import { memberOf } from "../../reading/room-updates.ts";
import { readStateChanges } from "../../reading/state-changes.ts";
import { isSettled } from "../../reading/window.ts";
import type { Reading } from "../reading.ts";
import { isRetold } from "./due.ts";
import { MEMBER, RequiredState } from "./required-state.ts";
import { type StateRow, stateRowsAt, stateRowsBetween } from "./state-rows.ts";
import type { Plan, Timeline } from "./timelines.ts";

/** For each room. A member who is forgotten is only sent again. */
const REMEMBERED_MEMBERS = 32;
const MAX_UNEXPLAINED_MEMBERS = 50;

type Room = Plan & Timeline;

export interface StateUpdate {
  /** All that changed since the client last had the room, whether or not it asks for it. */
  readonly changes: readonly StateRow[];
  /** What to send. */
  readonly state: readonly StateRow[];
  /** For `SentRoom`. */
  readonly members: readonly number[];
}

function rowOf({ roomNid, nid, pdu }: StoredEvent): StateRow {
  return { roomNid, nid, type: pdu.type, stateKey: pdu.state_key ?? "" };
}

export async function readState(reading: Reading, rooms: readonly Room[]): Promise<(Room & StateUpdate)[]> {
  const earlier = earlierConfigs(reading, rooms);
  const [changed, whole, members] = await Promise.all([
    readChanges(reading, rooms),
    readWhole(reading, [...earlier.keys()]),
    readMembers(
      reading.tenant,
      rooms.flatMap((room) => {
        const { standing, stateEnd: end, match } = room;
        const named = earlier.has(room) ? (match.requiredState.members() ?? []) : [];
        return end === undefined
          ? []
          : { standing, start: end, end, members: new Set([...named, ...lazyIn(room)]) };
      }),
    ),
  ]);
  return rooms.map((room) => {
    const { roomNid } = room.room;
    const changes = changed.get(roomNid) ?? [];
    const known = members.get(roomNid)?.map(({ event }) => rowOf(event)) ?? [];
    const had = earlier.get(room);
    const added = [...(whole.get(roomNid) ?? []), ...known].filter(
      ({ type, stateKey }) => had?.matches(type, stateKey) === false,
    );
    const limited = room.limited || isFlooded(room, changes);
    return { ...room, limited, changes, ...choose({ ...room, limited }, { changes, added, known }) };
  });
}

/** As when the members of a remote room arrive after the join. A gap makes a lazy client drop those it has instead. */
function isFlooded({ match, timeline }: Room, changes: readonly StateRow[]): boolean {
  if (!match.requiredState.lazyMembers) return false;
  return changes.filter(({ type }) => type === MEMBER).length > timeline.length + MAX_UNEXPLAINED_MEMBERS;
}

const NOTHING = new RequiredState([]);

/** For the rooms in which the client may lack state that has not changed: what it asked for before. */
function earlierConfigs({ connection }: Reading, rooms: readonly Room[]): Map<Room, RequiredState> {
  const earlier = new Map<Room, RequiredState>();
  const byDigest = groupBy(rooms, ({ isInitial, sent }) => (isInitial ? undefined : sent?.requiredState));
  for (const [digest, group] of byDigest) {
    const changed = group.filter(({ match }) => match.requiredState.digest !== digest);
    const text = digest === undefined || changed.length === 0 ? undefined : connection.config(digest);
    const had = text === undefined ? NOTHING : RequiredState.parse(text);
    for (const room of changed) if (!room.match.requiredState.isWithin(had)) earlier.set(room, had);
  }
  return earlier;
}

async function readWhole({ tenant }: Reading, rooms: readonly Room[]): Promise<Map<number, StateRow[]>> {
  const groups = await Promise.all(
    Array.from(groupBy(rooms, ({ match }) => match.requiredState.digest).values(), (group) => {
      const wanted = group[0]?.match.requiredState ?? NOTHING;
      return stateRowsAt(
        tenant,
        group.flatMap(({ room: { roomNid }, stateEnd: at }) => (at === undefined ? [] : { roomNid, at })),
        { types: wanted.types(), withMembers: wanted.members() === undefined },
      );
    }),
  );
  return new Map(groups.flatMap((group) => [...group]));
}

/** From memory where the timeline explains the changes, since nothing can then have been taken away. */
async function readChanges(
  { tenant, window }: Reading,
  rooms: readonly Room[],
): Promise<Map<number, StateRow[]>> {
  const stretches = rooms.flatMap((room) => {
    const { standing, after, stateEnd: end } = room;
    if (after === undefined || end === undefined || Math.min(end, room.room.activeAt) <= after) return [];
    const isExplained =
      after === window.since &&
      isSettled(standing, window) &&
      window.known?.byRoom.get(standing.roomId)?.every(({ kind }) => kind !== STATE_CHANGE) === true;
    return { standing, after, start: end, end, isExplained };
  });
  const [spans, rows] = await Promise.all([
    readStateChanges(
      window,
      stretches.filter(({ isExplained }) => isExplained),
    ),
    stateRowsBetween(
      tenant,
      stretches.flatMap(({ standing: { roomNid }, after, end: at, isExplained }) =>
        isExplained ? [] : { roomNid, after, at },
      ),
    ),
  ]);
  for (const [roomNid, inRoom] of spans) {
    rows.set(
      roomNid,
      inRoom.map(({ event }) => rowOf(event)),
    );
  }
  return rows;
}

/** The members that lazy loading needs for the timeline. */
function lazyIn({ match, timeline }: Room): Set<string> {
  if (!match.requiredState.lazyMembers) return new Set();
  return new Set(timeline.flatMap((event) => [event.pdu.sender, memberOf(event) ?? event.pdu.sender]));
}

interface Candidates {
  readonly changes: readonly StateRow[];
  /** What the client has not asked for before. */
  readonly added: readonly StateRow[];
  /** The member events that were looked up. */
  readonly known: readonly StateRow[];
}

function choose(room: Room, { changes, added, known }: Candidates): Omit<StateUpdate, "changes"> {
  const { match, sent, limited, isInitial, isExpanded, ownEvent } = room;
  const wanted = match.requiredState;
  const isWanted = ({ type, stateKey }: StateRow): boolean => wanted.matches(type, stateKey);
  // Whoever is turned away is told so, even of a room whose state they may not read.
  const isTold = isRetold(room) || isExpanded || added.some(isWanted);
  const own = ownEvent !== undefined && isTold ? [rowOf(ownEvent)] : [];
  const needed = lazyIn(room);
  const lazy = [
    ...known.filter(({ stateKey }) => needed.has(stateKey)),
    ...(wanted.lazyMembers && !limited ? changes.filter(({ type }) => type === MEMBER) : []),
  ].filter((row) => !isWanted(row));

  // After a gap, a client drops the members that it has.
  const had = isInitial || limited ? [] : (sent?.members ?? []);
  const fresh = lazy.filter(({ nid }) => nid === null || !had.includes(nid));
  const rows = [
    ...[...added, ...changes].filter(isWanted),
    ...fresh,
    ...own.filter((row) => wanted.lazyMembers || isWanted(row)),
  ];
  const state = new Map(rows.map((row) => [stateKeyOf(row.type, row.stateKey), row]));
  const members = new Set([...had, ...fresh.flatMap(({ nid }) => nid ?? [])]);
  return { state: [...state.values()], members: [...members].slice(-REMEMBERED_MEMBERS) };
}
