import { EventId, invalidParam, JsonNumber, RoomId } from "@insula/protocol";
import { z } from "zod";
import { readJsonToken } from "../history/json-token.ts";

const MAX_LIMIT = 500;
/** A walk that has more branches than this still to follow cannot be resumed. */
export const MAX_BRANCHES = 5000;

const integer = JsonNumber.pipe(z.int());

/** The body of `/event_relationships`, from a client or from another server. */
export const ThreadRequest = z.object({
  event_id: EventId,
  // Some clients send every key, and an empty string for what they do not use.
  room_id: z.union([RoomId, z.literal("")]).nullish(),
  max_depth: integer.default(3),
  max_breadth: integer.default(10),
  limit: JsonNumber.pipe(z.int().positive())
    .transform((limit) => Math.min(limit, MAX_LIMIT))
    .default(100),
  depth_first: z.boolean().default(false),
  recent_first: z.boolean().default(true),
  include_parent: z.boolean().default(false),
  include_children: z.boolean().default(false),
  direction: z.enum(["up", "down"]).default("down"),
  batch: z.string().nullish(),
});
export type ThreadRequest = z.output<typeof ThreadRequest>;

const Window = ThreadRequest.omit({ room_id: true, limit: true, batch: true });
export type Window = z.output<typeof Window>;

/** The children of one event that have yet to be visited. */
const Branch = z.object({
  id: EventId,
  /** Of the children. Zero marks the list that `include_children` asks for, which is not followed further. */
  depth: z.int().nonnegative(),
  visited: z.int().nonnegative(),
  /** The timestamp and position of the last child that was visited. */
  last: z.tuple([z.int(), z.int()]).optional(),
});
export type Branch = z.output<typeof Branch>;

/** Where a walk stands. It is all in the token, so any replica can go on. Like every token, it grants nothing. */
const Progress = z.object({
  window: Window,
  /** Events that arrive later do not shift the window. */
  upTo: z.int(),
  /** How many have been given of the line that leads up from the anchor, itself included. */
  lineage: z.int().nonnegative(),
  /** In the order in which they are to be followed. */
  branches: z.array(Branch).max(MAX_BRANCHES),
});
export type Progress = z.output<typeof Progress>;

export function progressOf(request: ThreadRequest, upTo: number): Progress {
  const { event_id: id, batch } = request;
  if (batch == null || batch === "") {
    const depths = [...(request.include_children ? [0] : []), ...(request.direction === "down" ? [1] : [])];
    const branches = depths.map((depth) => ({ id, depth, visited: 0 }));
    return { window: Window.parse(request), upTo, lineage: 0, branches };
  }
  const progress = readJsonToken(Progress, batch, "batch");
  if (progress.window.event_id !== id) throw invalidParam('"batch" belongs to a walk from another event');
  return progress;
}
