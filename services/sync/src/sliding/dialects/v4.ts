import { endpoint } from "@insula/http";
import { PresenceState } from "@insula/rooms/presence";
import { z } from "zod";
import { Timeout } from "../../following/long-poll.ts";
import { answer } from "../answer.ts";
import type { Dialect, List, RoomConfig } from "../request.ts";
import type { Pattern } from "../rooms/required-state.ts";
import {
  BODY,
  Count,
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
  strippedStateKey: "stripped_state",
  expandedTimelineKey: "expanded_timeline",
  isAccepted: true,
};

const Patterns = optional(
  shortList(
    z
      .object({ type: optional(Name), state_key: optional(StateKey) })
      .transform(({ type, state_key }): Pattern => [type ?? null, state_key ?? null]),
  ),
);

const Config = z.object({
  timeline_limit: TimelineLimit,
  required_state: z.object({ include: Patterns, exclude: Patterns, lazy_members: optional(z.boolean()) }),
});

function configOf({ timeline_limit, required_state }: z.output<typeof Config>): RoomConfig {
  const { include = [], exclude = [], lazy_members: lazyMembers = false } = required_state;
  return { timelineLimit: timeline_limit, rules: [{ include, exclude, lazyMembers }] };
}

const ListConfig = Config.extend({
  range: optional(Range),
  filters: optional(z.object({ ...FILTERS, is_invited: optional(z.boolean()) })),
}).transform((list): List => ({
  ...configOf(list),
  ranges: list.range && [list.range],
  filter: list.filters ?? {},
}));

/** https://github.com/matrix-org/matrix-spec-proposals/blob/main/proposals/4186-simplified-sliding-sync.md */
export const slidingSync = endpoint({
  method: "POST",
  path: "/sync",
  under: ["/_matrix/client/v4"],
  auth: "userOrGuest",
  evenIf: "suspended",
  body: z.object({
    ...BODY,
    pos: optional(z.string()),
    timeout: optional(Count.transform((milliseconds) => Timeout.parse(String(milliseconds)))),
    set_presence: optional(PresenceState),
    lists: shortMap(ListName.regex(/^[\w.~-]+$/, "a list's name must be an opaque identifier"), ListConfig),
    room_subscriptions: shortMap(Name, Config.transform(configOf)),
  }),
  handle: ({ tenant, requester, hangUp, body }) =>
    answer(
      { tenant, requester, hangUp },
      {
        dialect,
        connectionId: body.conn_id ?? "",
        pos: body.pos,
        timeoutMs: body.timeout ?? 0,
        presence: body.set_presence ?? "online",
        lists: body.lists,
        subscriptions: body.room_subscriptions,
        extensions: body.extensions ?? {},
      },
    ),
});
