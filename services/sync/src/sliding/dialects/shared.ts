// The parts of a request that both dialects spell alike.
import { byteLength, jsonList, jsonMap, MAX_STATE_KEY_BYTES } from "@insula/protocol";
import { z } from "zod";

const MAX_ENTRIES = 100;
const MAX_TIMELINE = 500;
const MAX_TO_DEVICE = 1000;

/** Clients send `null` for what they leave unset. */
export function optional<T>(schema: z.ZodType<T>): z.ZodType<T | undefined> {
  return schema.nullish().transform((value) => value ?? undefined);
}

export function shortList<T>(item: z.ZodType<T>, max = MAX_ENTRIES): z.ZodType<T[]> {
  return jsonList(item).refine(({ length }) => length <= max, `it may have at most ${max} entries`);
}

export function shortMap<T>(key: z.ZodType<string>, value: z.ZodType<T>): z.ZodType<Map<string, T>> {
  const map = jsonMap(key, value).refine(
    ({ size }) => size <= MAX_ENTRIES,
    `it may have at most ${MAX_ENTRIES} entries`,
  );
  return optional(map).transform((given) => given ?? new Map<string, T>());
}

function text(maxBytes: number): z.ZodString {
  return z.string().refine((given) => byteLength(given) <= maxBytes, `it may have at most ${maxBytes} bytes`);
}

export const Name = text(255);
export const StateKey = text(MAX_STATE_KEY_BYTES);
export const ListName = text(64);
export const Count = z.int().min(0);
export const TimelineLimit = Count.transform((limit) => Math.min(limit, MAX_TIMELINE));
export const Range = z
  .tuple([Count, Count])
  .refine(([first, last]) => first <= last, "it ends before it starts");

export const FILTERS = {
  is_dm: optional(z.boolean()),
  is_encrypted: optional(z.boolean()),
  spaces: optional(shortList(Name, 1000)),
  room_types: optional(shortList(Name.nullable())),
  not_room_types: optional(shortList(Name.nullable())),
  tags: optional(shortList(Name)),
  not_tags: optional(shortList(Name)),
};

function extension<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>> | undefined> {
  const Switch = z.object({ enabled: optional(z.boolean()) });
  return optional(z.intersection(Switch, z.object(shape))).transform((given) =>
    given?.enabled === true ? given : undefined,
  );
}

const SCOPE = { lists: optional(shortList(ListName)), rooms: optional(shortList(Name)) };

const ToDeviceToken = z
  .string()
  .regex(/^\d{1,15}$/, "not a token that this server gave out")
  .transform(Number);

export const BODY = {
  conn_id: optional(Name),
  extensions: optional(
    z.object({
      to_device: extension({
        since: optional(ToDeviceToken),
        limit: optional(Count.transform((limit) => Math.min(limit, MAX_TO_DEVICE))),
      }),
      e2ee: extension({}),
      account_data: extension(SCOPE),
      receipts: extension(SCOPE),
      typing: extension(SCOPE),
      presence: extension({}),
      "io.element.msc4308.thread_subscriptions": extension({ limit: optional(Count) }),
    }),
  ),
};
