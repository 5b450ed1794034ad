// https://spec.matrix.org/v1.19/client-server-api/#server-side-search
import { type EventId, eventMatches, type RoomEventFilter } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { withoutErased } from "../events/erasure.ts";
import { eventsById, eventsByNid } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { multirangeOf } from "../history/multirange.ts";
import { isIgnored } from "../history/visibility.ts";
import { relationOf } from "../relations/relation.ts";
import { NOW } from "../state/intervals.ts";
import { type Candidates, type Criteria, findCandidates } from "./candidates.ts";
import { KINDS, searchedText } from "./entries.ts";
import type { SearchedRoom } from "./scope.ts";
import { SearchPhrase } from "./terms.ts";

export const SearchCursor = z.object({
  ceiling: z.int(),
  floor: z.int().optional(),
  after: z.tuple([z.int(), z.int(), z.int()]).optional(),
});
type SearchCursor = z.output<typeof SearchCursor>;

export interface SearchQuery {
  readonly text: string;
  /** Of `body`, `name` and `topic`. */
  readonly fields: readonly string[];
  /** By nid. The filter's own room lists are not consulted. */
  readonly rooms: ReadonlyMap<number, SearchedRoom>;
  readonly filter: RoomEventFilter;
  readonly ignored: ReadonlySet<string>;
  readonly byRank: boolean;
  readonly limit: number;
  readonly from?: SearchCursor;
}

export interface Hit {
  readonly event: StoredEvent;
  readonly rank: number;
}

export interface SearchPage {
  readonly hits: readonly Hit[];
  readonly count: number;
  readonly highlights: readonly string[];
  /** Set if there may be more. */
  readonly next: SearchCursor | undefined;
}

/** The rest of a long phrase is checked against the text alone. */
const MAX_QUERY_TERMS = 32;
/** How many stretches one request reads in the hope of a first hit. */
const MAX_STRETCHES = 4;

export async function searchEvents(tenant: Tenant, query: SearchQuery): Promise<SearchPage> {
  const phrase = new SearchPhrase(query.text);
  const criteria = criteriaOf(query, phrase);
  let next: SearchCursor | undefined = query.from ?? { ceiling: tenant.feed.position };
  if (criteria.terms.length === 0 || criteria.rooms.size === 0) next = undefined;
  let hits: Hit[] = [];
  let count = 0;
  for (let round = 0; next !== undefined && hits.length === 0 && round < MAX_STRETCHES; round++) {
    const found = await findCandidates(tenant, criteria, next);
    hits = await confirm(tenant, query, phrase, found);
    count = found.count - (found.page.length - hits.length);
    if (query.limit === 0) return { hits, count, highlights: [...phrase.words], next: undefined };
    next = cursorAfter(found, query.limit);
  }
  return {
    hits,
    count,
    highlights: phrase.highlights(hits.map(({ event }) => searchedText(event.pdu))),
    next,
  };
}

function criteriaOf(
  { fields, rooms, filter, ignored, byRank, limit }: SearchQuery,
  phrase: SearchPhrase,
): Criteria {
  const { types, not_types, contains_url } = filter;
  return {
    terms: phrase.terms.slice(0, MAX_QUERY_TERMS),
    rooms: new Map(Array.from(rooms, ([nid, { view, upTo }]) => [nid, multirangeOf(view, { upTo })])),
    kinds: KINDS.flatMap(({ type, field, hasUrl }, kind) =>
      fields.includes(field) &&
      hasUrl === (contains_url ?? hasUrl) &&
      eventMatches({ types, not_types }, { type })
        ? kind
        : [],
    ),
    senders: filter.senders,
    notSenders: filter.not_senders ?? [],
    ignored: [...ignored],
    byRank,
    limit,
  };
}

/** The index holds only hashes, and does not know whose events have been erased, or which were edits. */
async function confirm(
  tenant: Tenant,
  query: SearchQuery,
  phrase: SearchPhrase,
  { page }: Candidates,
): Promise<Hit[]> {
  const events = await eventsByNid(
    tenant,
    page.map(({ nid }) => nid),
  );
  const asShown = await withoutErased(
    tenant,
    (await withoutEditsOfRedacted(tenant, [...events.values()])).map((event) => ({
      event,
      replaced: undefined,
      redaction: undefined,
    })),
    { viewOf: ({ roomNid }) => query.rooms.get(roomNid)?.view },
  );
  const matching = new Map(
    asShown
      .filter(({ event: { pdu } }) => phrase.matches(searchedText(pdu)) && eventMatches(query.filter, pdu))
      .filter(({ event }) => !isIgnored(event, query.ignored))
      .map(({ event }) => [event.nid, event]),
  );
  return page.flatMap(({ nid, rank }) => {
    const event = matching.get(nid);
    return event === undefined ? [] : { event, rank };
  });
}

/** An edit repeats what its redacted parent said. */
async function withoutEditsOfRedacted(
  tenant: Tenant,
  events: readonly StoredEvent[],
): Promise<StoredEvent[]> {
  const parents = await eventsById(
    tenant,
    events.flatMap((event) => editedBy(event) ?? []),
  );
  return events.filter((event) => {
    const parentId = editedBy(event);
    const parent = parentId && parents.get(parentId);
    return parent?.roomNid !== event.roomNid || parent.redactedBy === undefined;
  });
}

function editedBy({ pdu }: StoredEvent): EventId | undefined {
  const relation = relationOf(pdu);
  return relation?.relType === "m.replace" ? relation.parentId : undefined;
}

function cursorAfter({ stretch, page }: Candidates, limit: number): SearchCursor | undefined {
  if (page.length === limit) return { ...stretch, after: page.at(-1)?.place };
  return stretch.floor > 1 - NOW ? { ceiling: stretch.floor } : undefined;
}
