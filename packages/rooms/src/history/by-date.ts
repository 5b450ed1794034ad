import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { readTimeline, type TimelineQuery } from "./timeline.ts";

interface DateQuery extends Pick<TimelineQuery, "view" | "direction" | "keep"> {
  readonly timestamp: number;
}

/**
 * The event whose timestamp is nearest, at or beyond `timestamp`, with ties settled by the timeline. If the user
 * may not see that one, the timeline leads on to the next that they may, so hidden history is never scanned.
 */
export async function eventNearDate(
  tenant: Tenant,
  room: Pick<Room, "nid">,
  { timestamp, view, direction, keep = () => true }: DateQuery,
): Promise<StoredEvent | undefined> {
  const forwards = direction === "f";
  const at = sql`${timestamp}::bigint`;
  const rows = await tenant.db.rows(sql<{ nid: number }>`
    SELECT nid FROM events WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND position IS NOT NULL AND ${
      forwards
        ? sql`origin_ts >> 20 >= ${at} >> 20 AND origin_ts >= ${at} ORDER BY origin_ts >> 20, origin_ts, position`
        : sql`origin_ts >> 20 <= ${at} >> 20 AND origin_ts <= ${at}
            ORDER BY origin_ts >> 20 DESC, origin_ts DESC, position DESC`
    }
    LIMIT 1`);
  const [nearest] = await listEvents(
    tenant,
    rows.map(({ nid }) => nid),
  );
  if (nearest === undefined || (view.canSee(nearest) && keep(nearest))) return nearest;

  const isBeyond = ({ pdu }: StoredEvent): boolean =>
    forwards ? pdu.origin_server_ts >= timestamp : pdu.origin_server_ts <= timestamp;
  const { events } = await readTimeline(tenant, room, {
    view,
    direction,
    ...(forwards ? { after: nearest.position } : { upTo: nearest.position }),
    limit: 1,
    keep: (event) => isBeyond(event) && keep(event),
  });
  return events[0];
}
