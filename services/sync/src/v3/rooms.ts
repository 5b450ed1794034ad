import { type RoomId, roomMatches, stringifyJson } from "@insula/protocol";
import { eventsByNid, paginationToken, strippedStates } from "@insula/rooms";
import { inSlices } from "@insula/rooms/batches";
import { purgedRooms, stillGone } from "../reading/departures.ts";
import { readEphemeral } from "../reading/ephemeral.ts";
import { exitsBeforeUnwantedInvites, readPending } from "../reading/pending.ts";
import type { Standing } from "../reading/standings.ts";
import { readUnread, roomsReadIn, unreadFields } from "../reading/unread.ts";
import { batchText, type Fields, objectPieces, objectText } from "../rendering/json-text.ts";
import { shownRoomIds } from "./partial-rooms.ts";
import { Corrections } from "./corrections.ts";
import { renderRooms, type Sent } from "./room.ts";
import { type Part, plainEvents, type Sync } from "./section.ts";
import { SentMembers } from "./sent-members.ts";

type Entries = [RoomId, string][];

export async function roomsSection(sync: Sync): Promise<Part> {
  const { window, standings, marks } = sync;
  const sent = { members: new SentMembers(marks?.members), corrections: new Corrections() };
  const having = (...memberships: Standing["membership"][]): Standing[] =>
    standings.filter(({ membership }) => memberships.includes(membership));

  const { entries: join, typing } = await joinedRooms(sync, having("join"), sent);
  const left = [...having("leave", "ban"), ...(await exitsBeforeUnwantedInvites(window, standings))];
  const lists = {
    join,
    invite: await pendingRooms(sync, having("invite"), "invite_state"),
    knock: await pendingRooms(sync, having("knock"), "knock_state"),
    leave: [...(await leftRooms(sync, left, sent)), ...(await departures(sync))],
  };
  const filled = Object.entries(lists).filter(([, entries]) => entries.length > 0);
  const rooms = filled.map(([name, entries]) => [name, objectPieces(entries)] as const);
  const hasNews = filled.length > 0;
  return {
    fields: { rooms: hasNews ? objectPieces(rooms) : undefined },
    hasNews,
    marks: { typing, members: sent.members.mark, corrections: sent.corrections.mark },
  };
}

function accountDataOf({ accountData, filter }: Sync, roomId: RoomId): string[] {
  return plainEvents(accountData.rooms.get(roomId) ?? [], filter.room?.account_data, roomId);
}

async function joinedRooms(
  sync: Sync,
  standings: readonly Standing[],
  sent: Sent,
): Promise<{ entries: Entries; typing: string }> {
  const { window, filter, marks, stateKey } = sync;
  const rendered = new Map(await inSlices(standings, (slice) => renderRooms(sync, slice, sent)));
  const { rooms: ephemeral, typing } = await readEphemeral(
    { ...window, standings },
    marks && (marks.typing ?? ""),
  );
  const unchanged: Fields = {
    timeline: `{"events":[],"limited":false,"prev_batch":"${paginationToken(window.upTo)}"}`,
    [stateKey]: batchText([]),
  };

  const justRead = await roomsReadIn(window);
  const shown = new Map<RoomId, Fields>();
  const others = await shownRoomIds(sync, [...ephemeral.keys()]);
  for (const roomId of new Set([...standings.map((standing) => standing.roomId), ...others])) {
    if (!roomMatches(filter.room, roomId)) continue;
    const fields = rendered.get(roomId);
    const passing = plainEvents(ephemeral.get(roomId) ?? [], filter.room?.ephemeral, roomId);
    const accountData = accountDataOf(sync, roomId);
    if (fields === undefined && passing.length + accountData.length === 0 && !justRead.has(roomId)) continue;
    const extras = { ephemeral: batchText(passing), account_data: batchText(accountData) };
    shown.set(roomId, { ...(fields ?? unchanged), ...extras });
  }
  const unread = await readUnread(window, [...shown.keys()]);
  const byThread = filter.room?.timeline?.unread_thread_notifications === true;
  const entries = Array.from(shown, ([roomId, fields]): Entries[number] => [
    roomId,
    objectText({ ...fields, ...unreadFields(unread.get(roomId), byThread) }),
  ]);
  return { entries, typing };
}

function pendingRooms({ window }: Sync, standings: readonly Standing[], key: string): Promise<Entries> {
  return inSlices(standings, async (slice) => {
    const members = await readPending(window, slice);
    const previews = await strippedStates(window.tenant, members);
    return members.map(({ roomId, nid }): Entries[number] => [
      roomId,
      stringifyJson({ [key]: { events: previews.get(nid) } }),
    ]);
  });
}

function leftRooms(sync: Sync, standings: readonly Standing[], sent: Sent): Promise<Entries> {
  const wantsAll = sync.window.since !== undefined || sync.filter.room?.include_leave === true;
  return inSlices(standings, async (slice) => {
    const rooms = await renderRooms(sync, wantsAll ? slice : await removedFrom(sync, slice), sent);
    return rooms.map(([roomId, fields]): Entries[number] => [
      roomId,
      objectText({ ...fields, account_data: batchText(accountDataOf(sync, roomId)) }),
    ]);
  });
}

async function departures({ window, filter, stateKey }: Sync): Promise<Entries> {
  const purged = stillGone(window, await purgedRooms(window)).filter(({ roomId }) =>
    roomMatches(filter.room, roomId),
  );
  return purged.map(({ roomId, events }) => {
    const state = { events: stateKey === "state" ? [] : [...events] };
    return [roomId, stringifyJson({ timeline: { events: [...events], limited: true }, [stateKey]: state })];
  });
}

/** A user who was kicked or banned did not leave, and hears of it on a new device until they forget the room. */
async function removedFrom({ window }: Sync, standings: readonly Standing[]): Promise<Standing[]> {
  const events = await eventsByNid(
    window.tenant,
    standings.flatMap(({ eventNid }) => eventNid ?? []),
  );
  return standings.filter(
    ({ eventNid }) => eventNid !== undefined && events.get(eventNid)?.pdu.sender !== window.viewer.userId,
  );
}
