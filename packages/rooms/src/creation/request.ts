import { JsonObjectSchema, UserId } from "@insula/protocol";
import { z } from "zod";

const MAX_INVITES = 200;
const MAX_INITIAL_STATE = 200;

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3createroom */
export const RoomRequest = z.object({
  visibility: z.enum(["public", "private"]).optional(),
  preset: z.enum(["private_chat", "trusted_private_chat", "public_chat"]).optional(),
  room_alias_name: z.string().optional(),
  room_version: z.string().optional(),
  name: z.string().optional(),
  topic: z.string().optional(),
  invite: z.array(UserId).max(MAX_INVITES).optional(),
  is_direct: z.boolean().optional(),
  creation_content: JsonObjectSchema.optional(),
  power_level_content_override: JsonObjectSchema.optional(),
  initial_state: z
    .array(z.object({ type: z.string(), state_key: z.string().optional(), content: JsonObjectSchema }))
    .max(MAX_INITIAL_STATE)
    .optional(),
});

export type RoomRequest = z.output<typeof RoomRequest>;
