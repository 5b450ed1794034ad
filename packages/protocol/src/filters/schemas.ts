// https://spec.matrix.org/v1.19/client-server-api/#filtering
import { z } from "zod";
import { RoomId, UserId } from "../identifiers/ids.ts";
import { boundedString, JsonNumber } from "../json/schemas.ts";

const MAX_IDS = 1000;
const MAX_PATTERNS = 100;

/** Some clients write every key of a filter, with null for those that they do not use. */
function optional<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodOptional<z.ZodType<z.output<Schema> | undefined>> {
  return z.preprocess((value) => value ?? undefined, schema.optional()).optional();
}

const flag = optional(z.boolean());
const types = optional(z.array(boundedString(255)).max(MAX_PATTERNS));
const senders = optional(z.array(UserId).max(MAX_IDS));
const rooms = optional(z.array(RoomId).max(MAX_IDS));

export type EventFilter = z.output<typeof EventFilter>;
export const EventFilter = z.object({
  /** The spec asks for at least 1, but clients send 0 to mean none. Whoever applies it caps it. */
  limit: optional(JsonNumber.pipe(z.int().nonnegative())),
  types,
  not_types: types,
  senders,
  not_senders: senders,
});

export type RoomEventFilter = z.output<typeof RoomEventFilter>;
export const RoomEventFilter = EventFilter.extend({
  rooms,
  not_rooms: rooms,
  contains_url: flag,
  lazy_load_members: flag,
  include_redundant_members: flag,
  unread_thread_notifications: flag,
  // https://github.com/matrix-org/matrix-spec-proposals/pull/3874
  "org.matrix.msc3874.rel_types": types,
  "org.matrix.msc3874.not_rel_types": types,
});

export type Filter = z.output<typeof Filter>;
export const Filter = z.object({
  event_fields: optional(z.array(boundedString(1024)).max(MAX_PATTERNS)),
  event_format: optional(z.enum(["client", "federation"])),
  presence: optional(EventFilter),
  account_data: optional(EventFilter),
  room: optional(
    z.object({
      rooms,
      not_rooms: rooms,
      include_leave: flag,
      state: optional(RoomEventFilter),
      timeline: optional(RoomEventFilter),
      ephemeral: optional(RoomEventFilter),
      account_data: optional(RoomEventFilter),
    }),
  ),
});
