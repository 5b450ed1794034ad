// The form of MSC4186 that Element X and matrix-js-sdk speak.
import { endpoint, unstable } from "@insula/http";
import type { UserId } from "@insula/protocol";
import { PresenceState } from "@insula/rooms/presence";
import { z } from "zod";
import { Timeout } from "../../following/long-poll.ts";
import { answer } from "../answer.ts";
import type { Dialect, List, RoomConfig } from "../request.ts";
import type { Pattern } from "../rooms/required-state.ts";
import {
  BODY,
  FILTERS,
  ListName,
  Name,
  optional,
  Range,
  shortList,
  shortMap,
  StateKey,
  TimelineLimit,
} from "./shared.ts";

const dialect: Dialect = {
  strippedStateKey: "invite_state",
  expandedTimelineKey: "unstable_expanded_timeline",
  isAccepted: false,
};

const Config = z.object({
  timeline_limit: TimelineLimit,
  // ruma leaves it out when it is empty.
  required_state: shortList(z.tuple([Name, StateKey])).default([]),
});

const ListConfig = Config.extend({
  ranges: optional(shortList(Range)),
  filters: optional(z.object({ ...FILTERS, is_invite: optional(z.boolean()) })),
});

/** Here `$LAZY` only adds members: beside a wildcard that covers them all, it changes nothing. */
function configOf({ timeline_limit, required_state }: z.output<typeof Config>, me: UserId): RoomConfig {
  const include = required_state
    .filter(([, stateKey]) => stateKey !== "$LAZY")
    .map(([type, stateKey]): Pattern => {
      const key = stateKey === "$ME" ? me : stateKey;
      return [type === "*" ? null : type, key === "*" ? null : key];
    });
  const rules = [{ include, exclude: [], lazyMembers: false }];
  if (required_state.some(([type, stateKey]) => type === "m.room.member" && stateKey === "$LAZY")) {
    rules.push({ include: [], exclude: [], lazyMembers: true });
  }
  return { timelineLimit: timeline_limit, rules };
}

function listOf(list: z.output<typeof ListConfig>, me: UserId): List {
  const { ranges, filters } = list;
  return { ...configOf(list, me), ranges, filter: { ...filters, is_invited: filters?.is_invite } };
}

/** https://github.com/matrix-org/matrix-spec-proposals/blob/main/proposals/4186-simplified-sliding-sync.md#changelog */
export const deployedSlidingSync = endpoint({
  method: "POST",
  path: "/sync",
  under: [unstable("org.matrix.simplified_msc3575")],
  auth: "userOrGuest",
  evenIf: "suspended",
  query: z.object({
    pos: z.string().optional(),
    timeout: Timeout,
    set_presence: PresenceState.default("online"),
  }),
  body: z.object({
    ...BODY,
    lists: shortMap(ListName, ListConfig),
    room_subscriptions: shortMap(Name, Config),
  }),
  handle({ tenant, requester, hangUp, query, body }) {
    const me = requester.userId;
    return answer(
      { tenant, requester, hangUp },
      {
        dialect,
        connectionId: body.conn_id ?? "",
        pos: query.pos,
        timeoutMs: query.timeout,
        presence: query.set_presence,
        lists: new Map(Array.from(body.lists, ([name, list]) => [name, listOf(list, me)])),
        subscriptions: new Map(
          Array.from(body.room_subscriptions, ([roomId, config]) => [roomId, configOf(config, me)]),
        ),
        extensions: body.extensions ?? {},
      },
    );
  },
});
