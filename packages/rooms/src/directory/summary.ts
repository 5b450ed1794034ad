import { jsonList, MxcUri, RoomAlias, RoomId } from "@insula/protocol";
import { z } from "zod";

/** One odd field, in a room's state or in another server's reply, does not hide the room. */
function ifValid<Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> {
  return schema.optional().catch(undefined);
}

const Text = z.string().min(1);

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3publicrooms */
export const PublishedRoom = z.object({
  room_id: RoomId,
  name: ifValid(Text),
  topic: ifValid(Text),
  canonical_alias: ifValid(RoomAlias),
  avatar_url: ifValid(MxcUri),
  num_joined_members: z.int().min(0).catch(0),
  world_readable: z.boolean().catch(false),
  guest_can_join: z.boolean().catch(false),
  join_rule: z.string().default("public").catch("private"),
  room_type: ifValid(Text),
});
export type PublishedRoom = z.output<typeof PublishedRoom>;

/** https://spec.matrix.org/v1.19/client-server-api/#room-summaries */
export const RoomSummary = PublishedRoom.extend({
  allowed_room_ids: ifValid(jsonList(RoomId).refine((ids) => ids.length > 0)),
  encryption: ifValid(Text),
  room_version: ifValid(Text),
});
export type RoomSummary = z.output<typeof RoomSummary>;

/** A list from another server, without the items that are not valid. */
export function validItems<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.array(z.unknown()).transform((items) => items.flatMap((each) => item.safeParse(each).data ?? []));
}
