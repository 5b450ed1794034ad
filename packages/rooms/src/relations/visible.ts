import type { Requester } from "@insula/http";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { RoomView } from "../history/visibility.ts";
import type { Room } from "../room.ts";

/** Who reads a room's relations, and what they may see. */
export interface RelationReader {
  readonly tenant: Tenant;
  readonly room: Pick<Room, "nid">;
  readonly viewer: Requester;
  readonly view: RoomView;
  readonly ignored: ReadonlySet<string>;
}

/** A condition on a row of `relations`. An index can use the bounds, though not the multirange itself. */
export function isShown(ranges: Statement, ignored: ReadonlySet<string>): Statement {
  return sql`
    position >= lower(${ranges}) AND position < upper(${ranges}) AND position <@ ${ranges}
    AND sender <> ALL (${[...ignored]}::text[])`;
}
