import { boundedString, JsonNumber, RoomEventFilter, RoomId, UserId } from "@insula/protocol";
import { SearchCursor } from "@insula/rooms/search";
import { z } from "zod";

const MAX_CONTEXT = 20;

const contextLimit = JsonNumber.pipe(z.int().nonnegative())
  .transform((limit) => Math.min(limit, MAX_CONTEXT))
  .default(5);

const GroupKey = z.enum(["room_id", "sender"]);
export type GroupKey = z.output<typeof GroupKey>;

const Key = z.enum(["content.body", "content.name", "content.topic"]);

export const Criteria = z.object({
  search_term: boundedString(1024),
  keys: z.array(Key).max(100).default(Key.options),
  filter: RoomEventFilter.default({}),
  order_by: z.enum(["rank", "recent"]).default("rank"),
  event_context: z
    .object({
      before_limit: contextLimit,
      after_limit: contextLimit,
      include_profile: z.boolean().default(false),
    })
    .optional(),
  include_state: z.boolean().default(false),
  groupings: z
    .object({
      group_by: z
        .array(z.object({ key: GroupKey.optional() }))
        .max(100)
        .optional(),
    })
    .optional(),
});
export type Criteria = z.output<typeof Criteria>;

/** A token from inside a group goes on within that group. It keeps the groups that its own request was within. */
export const Batch = z.object({ from: SearchCursor, room_id: RoomId.optional(), sender: UserId.optional() });
export type Batch = z.output<typeof Batch>;
