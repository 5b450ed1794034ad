import { eventMatches, type RoomEventFilter, type RoomId } from "@insula/protocol";
import { type Audience, paginationToken, type StoredEvent } from "@insula/rooms";
import { bundleAggregations } from "@insula/rooms/relations";
import { memberOf, readRoomUpdates, type RoomUpdate } from "../reading/room-updates.ts";
import type { Standing } from "../reading/standings.ts";
import { heroesOf, type Summary } from "../reading/summaries.ts";
import { viewAt } from "../reading/timelines.ts";
import { eventRenderer } from "../rendering/events.ts";
import { batchText, type Fields } from "../rendering/json-text.ts";
import type { Corrections } from "./corrections.ts";
import { type RoomContent, withStateAfter, withStateBefore } from "./room-state.ts";
import type { Sync } from "./section.ts";
import type { SentMembers } from "./sent-members.ts";

/** What a reply's rooms leave for its token to remember. */
export interface Sent {
  readonly members: SentMembers;
  readonly corrections: Corrections;
}

const DEFAULT_LIMIT = 10;
const MAX_LIMIT = 500;

function matches(filter: RoomEventFilter | undefined, { roomId, pdu }: StoredEvent): boolean {
  return eventMatches(filter, { roomId, type: pdu.type, sender: pdu.sender, content: pdu.content });
}

/** The timeline, state and summary of each room of a slice that has news in any of them. */
export async function renderRooms(
  sync: Sync,
  standings: readonly Standing[],
  sent: Sent,
): Promise<[RoomId, Fields][]> {
  const { window, filter, fullState, stateKey } = sync;
  const { tenant, viewer } = window;
  const updates = await readRoomUpdates(window, standings, {
    limit: Math.min(filter.room?.timeline?.limit ?? DEFAULT_LIMIT, MAX_LIMIT),
    keep: (event) => matches(filter.room?.timeline, event),
    fullState,
    lazyMembers: filter.room?.state?.lazy_load_members === true,
  });
  if (stateKey === "state") await sent.corrections.takeOn(window, updates);
  const rooms = updates.map((update) => ({ ...update, ...contentOf(sync, update, sent) })).filter(hasNews);
  const byNid = new Map(rooms.map((room) => [room.standing.roomNid, room]));
  const audience: Audience = {
    viewer,
    viewOf(event) {
      const room = byNid.get(event.roomNid);
      return room && viewAt(event, room.view, room.standing.position);
    },
    format: filter.event_format === "federation" ? "federation" : "client-without-room",
  };
  // A client that has every event aggregates them itself.
  const parents = rooms.flatMap(({ limited, timeline }) => (limited ? timeline : []));
  const render = await eventRenderer(
    tenant,
    rooms.flatMap(({ timeline, state }) => [...timeline, ...state]),
    {
      ...audience,
      fields: filter.event_fields,
      bundles: await bundleAggregations(tenant, parents, audience, window.upTo),
    },
  );
  return rooms.map(({ standing, timeline, limited, state, end, summary }) => {
    const prevBatch = paginationToken((timeline[0]?.position ?? end + 1) - 1);
    const fields = {
      timeline: `{"events":[${timeline.map(render).join(",")}],"limited":${limited},"prev_batch":"${prevBatch}"}`,
      [stateKey]: batchText(state.map(render)),
      summary: summary && summaryText(summary, viewer.userId),
    };
    return [standing.roomId, fields];
  });
}

function contentOf(
  { filter, stateKey }: Sync,
  update: RoomUpdate,
  { members: sent, corrections }: Sent,
): RoomContent {
  const stateFilter = filter.room?.state;
  const tracksMembers =
    stateFilter?.lazy_load_members === true && stateFilter.include_redundant_members !== true;
  const mayOmit = tracksMembers && !update.isWhole;
  const spans = [...update.members.filter(({ event }) => !mayOmit || !sent.has(event)), ...update.state];
  const content =
    stateKey === "state" ? withStateBefore(update, spans, corrections.owed) : withStateAfter(update, spans);
  const state = content.state.filter((event) => matches(stateFilter, event));
  if (tracksMembers) {
    const stillNeeded = update.members
      .map(({ event }) => event)
      .filter((event) => mayOmit && sent.has(event));
    const applied = stateKey === "state" ? [...state, ...content.timeline] : state;
    for (const event of [...applied, ...stillNeeded]) if (memberOf(event) !== undefined) sent.add(event);
  }
  return { ...content, state };
}

function hasNews(room: RoomContent & Pick<RoomUpdate, "standing" | "isWhole" | "summary">): boolean {
  const { standing, isWhole, timeline, limited, state, summary } = room;
  if (isWhole || standing.membership !== "join") return true;
  return timeline.length > 0 || limited || state.length > 0 || summary !== undefined;
}

function summaryText(summary: Summary, viewer: string): string {
  return JSON.stringify({
    "m.heroes": summary.isNamed ? undefined : heroesOf(summary, viewer),
    "m.joined_member_count": summary.joined,
    "m.invited_member_count": summary.invited,
  });
}
