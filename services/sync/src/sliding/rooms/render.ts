import { stringifyJson } from "@insula/protocol";
import { type Audience, eventsByNid, paginationToken } from "@insula/rooms";
import { bundleAggregations } from "@insula/rooms/relations";
import { viewAt } from "../../reading/timelines.ts";
import { eventRenderer } from "../../rendering/events.ts";
import type { Fields } from "../../rendering/json-text.ts";
import type { Reading } from "../reading.ts";
import type { StateUpdate } from "./state.ts";
import type { Plan, Timeline } from "./timelines.ts";

type Room = Plan & Timeline & StateUpdate;

/** Each value as JSON text. */
export function fieldsOf(values: object): Fields {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, JSON.stringify(value)]));
}

function listText(items: readonly string[]): string | undefined {
  return items.length === 0 ? undefined : `[${items.join(",")}]`;
}

/** Loads what the rooms' events need, and gives a function from a room to its timeline and state. */
export async function eventFields(reading: Reading, rooms: readonly Room[]): Promise<(room: Room) => Fields> {
  const { tenant, viewer, request, window, liveAfter } = reading;
  const byNid = new Map(rooms.map((room) => [room.room.roomNid, room]));
  const audience: Audience = {
    viewer,
    viewOf(event) {
      const room = byNid.get(event.roomNid);
      return room && viewAt(event, room.view, room.room.position);
    },
    format: "client-without-room",
  };
  // A client that has every event aggregates them itself.
  const parents = rooms.flatMap(({ limited, timeline }) => (limited ? timeline : []));
  const [state, bundles] = await Promise.all([
    eventsByNid(
      tenant,
      rooms.flatMap((room) => room.state.flatMap(({ nid }) => nid ?? [])),
    ),
    bundleAggregations(tenant, parents, audience, window.upTo),
  ]);
  const events = [...rooms.flatMap(({ timeline }) => timeline), ...state.values()];
  const render = await eventRenderer(tenant, events, { ...audience, bundles });

  return ({ timeline, limited, isExpanded, end, state: rows }) => {
    const stateTexts = rows.flatMap(({ nid, type, stateKey }) => {
      const event = nid === null ? undefined : state.get(nid);
      if (event !== undefined) return render(event);
      return request.dialect.isAccepted ? stringifyJson({ type, state_key: stateKey }) : [];
    });
    const required_state = listText(stateTexts);
    if (timeline.length === 0 && !limited) return { required_state };
    const about = {
      limited,
      prev_batch: paginationToken((timeline[0]?.position ?? end + 1) - 1),
      num_live: timeline.filter(({ position = 0 }) => position > (liveAfter ?? Infinity)).length,
      [request.dialect.expandedTimelineKey]: isExpanded ? true : undefined,
    };
    return { required_state, timeline: listText(timeline.map(render)), ...fieldsOf(about) };
  };
}
