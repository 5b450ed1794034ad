// https://spec.matrix.org/v1.19/client-server-api/#aggregations-of-child-events
import { ignoredUsers } from "@insula/accounts/account-data";
import { type JsonObject, objectAt } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { type Audience, toClientEvents } from "../events/client-format.ts";
import { listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { multirangeOf } from "../history/multirange.ts";
import { parentsAmong } from "./parenthood.ts";
import { selectSummaries, type Summary } from "./summaries.ts";

/**
 * Gives `unsigned["m.relations"]`, by nid, for each event that has any. The events may be of any rooms, and the
 * number of queries does not depend on theirs. Children past `upTo` are left for the next sync to deliver.
 */
export async function bundleAggregations(
  tenant: Tenant,
  events: readonly StoredEvent[],
  audience: Audience,
  upTo?: number,
): Promise<Map<number, JsonObject>> {
  const { userId } = audience.viewer;
  const messages = events.filter(({ pdu }) => pdu.state_key === undefined);
  const parents = (await parentsAmong(tenant, messages)).flatMap((event) => {
    const view = audience.viewOf(event);
    return view === undefined ? [] : { event, ranges: multirangeOf(view, { upTo }) };
  });
  if (parents.length === 0) return new Map();
  const summaries = await tenant.db.rows(
    selectSummaries(parents, userId, await ignoredUsers(tenant, userId)),
  );

  // This goes only so deep: a reply cannot be a thread's root, and an edit cannot be edited.
  const nids = summaries
    .flatMap(({ edit, latestReply }) => [edit, latestReply])
    .filter((nid) => nid !== null);
  const children = await listEvents(tenant, nids);
  const formatted = await toBundledEvents(tenant, children, audience, upTo);
  const byNid = new Map(children.map(({ nid }, index) => [nid, formatted[index]]));
  const own = new Set(events.filter(({ pdu }) => pdu.sender === userId).map(({ nid }) => nid));

  const bundle = ({ nid, edit, referrers, latestReply, replies, replied }: Summary): JsonObject => ({
    ...(edit !== null && { "m.replace": byNid.get(edit) }),
    ...(referrers.length > 0 && { "m.reference": { chunk: referrers.map((id) => ({ event_id: id })) } }),
    ...(latestReply !== null && {
      "m.thread": {
        latest_event: byNid.get(latestReply),
        count: replies,
        current_user_participated: replied === true || own.has(nid),
      },
    }),
  });
  const bundles = summaries.map((summary): [number, JsonObject] => [summary.nid, bundle(summary)]);
  return new Map(bundles.filter(([, relations]) => Object.keys(relations).length > 0));
}

/** `toClientEvents`, with bundled aggregations. */
export async function toBundledEvents(
  tenant: Tenant,
  events: readonly StoredEvent[],
  audience: Audience,
  upTo?: number,
): Promise<JsonObject[]> {
  if (events.length === 0) return [];
  const [formatted, bundles] = await Promise.all([
    toClientEvents(tenant, events, audience),
    bundleAggregations(tenant, events, audience, upTo),
  ]);
  return formatted.map((event, index) => {
    const relations = bundles.get(events[index]?.nid ?? 0);
    return relations === undefined ? event : withUnsigned(event, { "m.relations": relations });
  });
}

export function withUnsigned(event: JsonObject | undefined, more: JsonObject): JsonObject {
  return { ...event, unsigned: { ...objectAt(event, "unsigned"), ...more } };
}
