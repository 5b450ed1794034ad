import { type RoomId, stringifyJson } from "@insula/protocol";
import type { StoredEvent } from "@insula/rooms";
import { inSlices } from "@insula/rooms/batches";
import { unreadIn } from "@insula/rooms/notifications";
import { type Fields, objectText } from "../../rendering/json-text.ts";
import type { Selection } from "../lists/selection.ts";
import type { Reading } from "../reading.ts";
import { describeRooms } from "./descriptions.ts";
import { type Due, findDue, isRetold, markSent } from "./due.ts";
import { isPending, readPreviews } from "./previews.ts";
import { eventFields, fieldsOf } from "./render.ts";
import { readState } from "./state.ts";
import { readPlans, readTimelines } from "./timelines.ts";

interface Result {
  readonly due: Due;
  /** With none, the client has nothing to learn from the room itself. */
  readonly fields: Fields;
  readonly page?: readonly StoredEvent[];
}

interface Rooms {
  /** For each room that the reply holds. */
  readonly texts: Map<RoomId, string>;
  /** The timelines that reach back to before what the client had. */
  readonly pages: Map<RoomId, readonly StoredEvent[]>;
}

/** In characters. The rooms that would follow are left for the next reply, which will not wait. */
const FULL = 4_000_000;
/** No more than this are asked for before the reply is measured again. */
const EVENTS_AT_ONCE = 1000;

/**
 * Brings the client up to date with the selected rooms, and notes that in the connection. Those that do not fit in
 * the reply are taken out of the selection.
 */
export async function readRooms(reading: Reading, selection: Selection): Promise<Rooms> {
  const rooms: Rooms = { texts: new Map(), pages: new Map() };
  let length = 0;
  async function readOrDefer(slice: readonly Due[]): Promise<Due[]> {
    if (length >= FULL) return [...slice];
    const joined = slice.flatMap(({ room }) => (room.membership === "join" ? room : []));
    const [results, unread] = await Promise.all([
      readSlice(reading, slice),
      unreadIn(reading.tenant, reading.viewer.userId, joined),
    ]);
    for (const { due, fields, page } of results) {
      const { roomId } = due.room;
      if (page !== undefined) rooms.pages.set(roomId, page);
      const hasNews =
        due.hasMoved || due.mayBeRead || Object.values(fields).some((text) => text !== undefined);
      if (!hasNews) continue;
      const total = unread.get(roomId)?.total;
      const counts = fieldsOf({
        notification_count: total?.notifications,
        highlight_count: total?.highlights,
      });
      const text = objectText({ ...fields, ...counts, ...standingFields(reading, due) });
      rooms.texts.set(roomId, text);
      length += text.length;
    }
    return [];
  }
  const deferred = await inSlices(await findDue(reading, selection), async (slice) => {
    const left: Due[][] = [];
    for (const part of byTimelines(slice)) left.push(await readOrDefer(part));
    return left.flat();
  });
  for (const { room, after } of deferred) {
    selection.rooms.delete(room.roomId);
    if (after !== undefined) reading.connection.fallBehind(room.roomId, "events", after);
  }
  return rooms;
}

function* byTimelines(rooms: readonly Due[]): Generator<Due[]> {
  let part: Due[] = [];
  let events = 0;
  for (const due of rooms) {
    events += due.match.timelineLimit;
    if (events > EVENTS_AT_ONCE) {
      yield part;
      [part, events] = [[], due.match.timelineLimit];
    }
    part.push(due);
  }
  yield part;
}

async function readSlice(reading: Reading, slice: readonly Due[]): Promise<Result[]> {
  const pending = slice.filter(({ room }) => isPending(room.membership));
  const entered = slice.filter(({ room }) => !isPending(room.membership));
  return (await Promise.all([pendingRooms(reading, pending), enteredRooms(reading, entered)])).flat();
}

function standingFields({ request }: Reading, { room, match }: Due): Fields {
  if (!request.dialect.isAccepted) return {};
  return fieldsOf({ membership: room.membership, lists: match.lists.length === 0 ? undefined : match.lists });
}

function memberEventsOf(rooms: readonly Due[]): number[] {
  return rooms.flatMap(({ room }) => room.eventNid ?? []);
}

async function pendingRooms(reading: Reading, rooms: readonly Due[]): Promise<Result[]> {
  const previews = await readPreviews(reading.tenant, memberEventsOf(rooms.filter(isRetold)));
  return rooms.map((due) => {
    markSent(reading, due, []);
    const { room, sent, isDirect } = due;
    const preview = previews.get(room.eventNid ?? 0);
    const about = {
      initial: sent === undefined ? true : undefined,
      bump_stamp: preview && room.position,
      is_dm: isDirect === (sent?.isDirect ?? false) ? undefined : isDirect,
    };
    const stripped = { [reading.request.dialect.strippedStateKey]: preview && stringifyJson(preview) };
    return { due, fields: { ...fieldsOf(about), ...stripped } };
  });
}

async function enteredRooms(reading: Reading, slice: readonly Due[]): Promise<Result[]> {
  if (slice.length === 0) return [];
  const { tenant, request } = reading;
  const rooms = await readState(reading, await readTimelines(reading, await readPlans(reading, slice)));
  const refused = rooms.filter(({ stateEnd }) => stateEnd === undefined && request.dialect.isAccepted);
  const [descriptions, eventsOf, previews] = await Promise.all([
    describeRooms(reading, rooms),
    eventFields(reading, rooms),
    readPreviews(tenant, memberEventsOf(refused.filter((room) => room.isExpanded || isRetold(room)))),
  ]);
  return rooms.map((due) => {
    markSent(reading, due, due.members);
    const { room, isInitial, isExpanded, timeline } = due;
    const preview = previews.get(room.eventNid ?? 0);
    const fields = {
      ...fieldsOf({ initial: isInitial ? true : undefined, ...descriptions.get(room.roomId) }),
      ...eventsOf(due),
      stripped_state: preview && stringifyJson(preview),
    };
    return { due, fields, page: isInitial || isExpanded ? timeline : undefined };
  });
}
