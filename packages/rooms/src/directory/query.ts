import { boundedString } from "@insula/protocol";
import { z } from "zod";

/** Clients and servers send `null` for what they leave out. */
function optional<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema> | undefined> {
  return z.preprocess((value) => value ?? undefined, schema.optional());
}

/** The body of `POST /publicRooms`, from a client or from another server. */
export const DirectoryQuery = z
  .object({
    limit: optional(z.int().min(0)).optional(),
    since: optional(boundedString(1024)).optional(),
    filter: optional(
      z.object({
        generic_search_term: optional(boundedString(1024)).optional(),
        room_types: optional(z.array(boundedString(255).nullable()).max(100)).optional(),
      }),
    ).optional(),
    include_all_networks: optional(z.boolean()).optional(),
    third_party_instance_id: optional(boundedString(255)).optional(),
  })
  .refine((query) => !query.include_all_networks || query.third_party_instance_id === undefined, {
    path: ["third_party_instance_id"],
    error: "it cannot be used with include_all_networks",
  });

export type DirectoryQuery = z.output<typeof DirectoryQuery>;
