import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { eventsByNid } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Range } from "../history/visible-ranges.ts";
import { NOW } from "../state/intervals.ts";

export interface PageRequest {
  readonly roomNid: number;
  /** Only these positions are read. They come from a `RoomView`. */
  readonly ranges: readonly Range[];
  /** The nids of all the events in `ranges`, oldest first, from a caller that knows them. It saves the query. */
  readonly known?: readonly number[];
}

interface PageOptions {
  /** Which end of the ranges the page is taken from. */
  readonly end: "oldest" | "newest";
  readonly limit: number;
  readonly keep?: (event: StoredEvent) => boolean;
}

interface Page {
  /** Oldest first. */
  readonly events: StoredEvent[];
  /** Whether events that were wanted may have been left out. */
  readonly more: boolean;
}

interface Cursor {
  readonly request: PageRequest;
  ranges: readonly Range[];
  readonly found: StoredEvent[];
}

/** A filter that matches little gives a short page rather than a long search. */
const MAX_ROUNDS = 10;
const FILTERED_CHUNK = 100;

export function rangesWithin(ranges: readonly Range[], after: number, upTo: number): Range[] {
  return ranges
    .map(([first, last]): Range => [Math.max(first, after + 1), Math.min(last, upTo)])
    .filter(([first, last]) => first <= last);
}

/** A page of each room's timeline, by room nid. The number of queries does not depend on the number of rooms. */
export async function readPages(
  tenant: Tenant,
  requests: readonly PageRequest[],
  { end, limit, keep }: PageOptions,
): Promise<Map<number, Page>> {
  const cursors = requests.map((request): Cursor => ({ request, ranges: request.ranges, found: [] }));
  let open = cursors;
  for (let round = 0, scanned = 0; round < MAX_ROUNDS && open.length > 0; round++) {
    const size = round === 0 ? limit + 1 : FILTERED_CHUNK;
    const chunks = await selectChunks(tenant, open, end, size);
    for (const { roomNid, known } of open.map(({ request }) => request)) {
      if (known !== undefined) chunks.set(roomNid, chunkOf(known, end, scanned, size));
    }
    const events = await eventsByNid(tenant, [...chunks.values()].flat());
    open = open.filter((cursor) => {
      const nids = chunks.get(cursor.request.roomNid) ?? [];
      // An event may have been rejected since its change was logged.
      const chunk = nids
        .flatMap((nid) => events.get(nid) ?? [])
        .filter(({ position }) => position !== undefined);
      for (const event of chunk) if (keep?.(event) ?? true) cursor.found.push(event);
      const reached = chunk.at(-1)?.position;
      if (nids.length < size || cursor.found.length > limit) return false;
      // All of these have been purged, but state events beyond them have not.
      if (reached === undefined) return true;
      cursor.ranges =
        end === "oldest"
          ? rangesWithin(cursor.ranges, reached, NOW)
          : rangesWithin(cursor.ranges, -NOW, reached - 1);
      return true;
    });
    scanned += size;
  }
  return new Map(
    cursors.map((cursor) => {
      const events = cursor.found.slice(0, limit);
      const more = cursor.found.length > limit || open.includes(cursor);
      return [cursor.request.roomNid, { events: end === "oldest" ? events : events.toReversed(), more }];
    }),
  );
}

function chunkOf(nids: readonly number[], end: PageOptions["end"], skip: number, size: number): number[] {
  if (end === "oldest") return nids.slice(skip, skip + size);
  const rest = Math.max(0, nids.length - skip);
  return nids.slice(Math.max(0, rest - size), rest).toReversed();
}

async function selectChunks(
  tenant: Tenant,
  cursors: readonly Cursor[],
  end: PageOptions["end"],
  size: number,
): Promise<Map<number, number[]>> {
  const chunks = new Map<number, number[]>();
  const wanted = cursors.flatMap(({ request: { roomNid, known }, ranges }) =>
    known === undefined ? ranges.map(([low, high]) => ({ roomNid, low, high })) : [],
  );
  if (wanted.length === 0) return chunks;
  const order = end === "oldest" ? sql`ORDER BY position` : sql`ORDER BY position DESC`;
  const rows = await tenant.db.rows(sql<{ room: number; nid: number }>`
    SELECT room, nid FROM unnest(
      ${wanted.map(({ roomNid }) => roomNid)}::bigint[],
      ${wanted.map(({ low }) => low)}::bigint[],
      ${wanted.map(({ high }) => high)}::bigint[]
    ) wanted (room, low, high), LATERAL (
      SELECT nid, position FROM events
      WHERE tenant_id = $tenant AND room_nid = room AND position BETWEEN low AND high ${order} LIMIT ${size}
    ) page
    ${order}`);
  for (const { room, nid } of rows) {
    const chunk = chunks.get(room) ?? [];
    if (chunk.length < size) chunk.push(nid);
    chunks.set(room, chunk);
  }
  return chunks;
}
