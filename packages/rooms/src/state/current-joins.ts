import { sql } from "@insula/store";

/** Follows `FROM`, and may be followed by `AND`: the rows of `room_state` for those who are in a room now. */
export const CURRENT_JOINS = sql`room_state WHERE tenant_id = $tenant AND to_position IS NULL AND membership = 'join'`;
