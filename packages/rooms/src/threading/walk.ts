// https://github.com/matrix-org/matrix-spec-proposals/pull/2836, "Querying relationships"
import type { JsonObject } from "@insula/protocol";
import { eventsById, listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { jsonToken } from "../history/json-token.ts";
import { Descent } from "./descent.ts";
import { RELATIONSHIP } from "./edges.ts";
import { claimsAbout, isInThreadFor } from "./fetched.ts";
import { readAncestry, readOffspring, withChildren } from "./queries.ts";
import type { ThreadReader } from "./reader.ts";
import { MAX_BRANCHES, type Progress, progressOf, type ThreadRequest } from "./request.ts";

export interface ThreadPage {
  readonly events: readonly ThreadEvent[];
  readonly limited: boolean;
  readonly nextBatch: string | undefined;
}

export interface ThreadEvent {
  readonly event: StoredEvent;
  /** `children` and `children_hash`. */
  readonly unsigned: JsonObject;
  /** For a redacted event, what is left of its relationship, which clients need in order to place it. */
  readonly keptContent: JsonObject | undefined;
  /** How many children another server says that it has, if that is more than we hold. */
  readonly unexplored: number | undefined;
}

const MAX_ANCESTORS = 5000;

/** Walks what this server holds, and asks no other. The caller has checked that the reader may see `anchor`. */
export async function walkThread(
  reader: ThreadReader,
  anchor: StoredEvent,
  request: ThreadRequest,
): Promise<ThreadPage> {
  const { tenant } = reader;
  const { limit } = request;
  const progress = progressOf(request, tenant.feed.position);
  const { line, leading } = await readLineage(reader, anchor, progress, limit);
  const events: StoredEvent[] = [];
  const takeLineage = (end: number): void => {
    const taken = line.slice(progress.lineage, Math.min(end, progress.lineage + limit - events.length));
    progress.lineage += taken.length;
    for (const event of taken) events.push(event);
  };

  takeLineage(leading);
  const descent = new Descent(reader, progress, new Set(line.map(({ eventId }) => eventId)));
  for (const event of await listEvents(tenant, await descent.take(limit - events.length))) events.push(event);
  if (progress.branches.length === 0) takeLineage(line.length);

  const limited = progress.branches.length > 0 || progress.lineage < line.length;
  return {
    events: await describe(reader, events),
    limited,
    nextBatch: limited ? await tokenFor(reader, progress) : undefined,
  };
}

/** The anchor and what is to be given of its ancestors, of which the first `leading` come before any child. */
async function readLineage(
  reader: ThreadReader,
  anchor: StoredEvent,
  { window, lineage }: Progress,
  limit: number,
): Promise<{ line: StoredEvent[]; leading: number }> {
  const parents = window.include_parent ? 1 : 0;
  const depth = window.max_depth < 0 ? MAX_ANCESTORS : Math.min(window.max_depth, MAX_ANCESTORS);
  // In a cycle a child is also an ancestor, however far up, and must not be given twice.
  const needed = window.include_children ? depth : Math.min(depth, lineage + limit);
  const wanted = Math.max(parents, window.direction === "up" ? needed : 0);
  const ids = wanted === 0 ? [] : await readAncestry(reader, anchor.eventId, wanted);
  const ancestors = await eventsById(reader.tenant, ids);
  const line = [anchor];
  for (const id of ids) {
    const event = ancestors.get(id);
    if (event === undefined || !isInThreadFor(reader, event)) break;
    line.push(event);
  }
  return { line, leading: 1 + parents };
}

async function tokenFor(reader: ThreadReader, progress: Progress): Promise<string | undefined> {
  const parents = await withChildren(
    reader,
    progress.branches.map(({ id }) => id),
  );
  const branches = progress.branches.filter(({ id }) => parents.has(id));
  return branches.length > MAX_BRANCHES ? undefined : jsonToken({ ...progress, branches });
}

async function describe(reader: ThreadReader, events: readonly StoredEvent[]): Promise<ThreadEvent[]> {
  const ids = events.map(({ eventId }) => eventId);
  const [offspring, claims] = await Promise.all([readOffspring(reader, ids), claimsAbout(reader, ids)]);
  return events.map((event) => {
    const { types, counts, hash, parentId, relType } = offspring.get(event.eventId) ?? {};
    const children = Object.fromEntries((types ?? []).map((type, index) => [type, counts?.[index]]));
    const relationship = { rel_type: relType ?? undefined, event_id: parentId };
    const claim = claims.get(event.eventId);
    return {
      event,
      unsigned: { children: claim?.children ?? children, children_hash: claim?.hash ?? hash },
      unexplored: claim?.count,
      keptContent:
        event.redactedBy === undefined || parentId == null ? undefined : { [RELATIONSHIP]: relationship },
    };
  });
}
