import { type JsonObject, pickEventFields, stringifyJson } from "@insula/protocol";
import { type Audience, sharedFields, type StoredEvent, unsignedFor, withLinks } from "@insula/rooms";
import type { Tenant } from "@insula/tenants";

/** The text of an event up to its `unsigned`. It lives as long as the event cache keeps the event. */
const openings = new WeakMap<StoredEvent, string>();

function openingOf(event: StoredEvent): string {
  let opening = openings.get(event);
  if (opening === undefined) {
    opening = `${stringifyJson(sharedFields(event, "client-without-room")).slice(0, -1)},"unsigned":`;
    openings.set(event, opening);
  }
  return opening;
}

interface Rendering extends Audience {
  /** A filter's `event_fields`. */
  readonly fields?: readonly string[];
  /** Aggregations of child events, by their parent's nid. */
  readonly bundles: ReadonlyMap<number, JsonObject>;
}

/** Loads what the events' `unsigned` needs, and gives a function from any of them to its JSON text. */
export async function eventRenderer(
  tenant: Tenant,
  events: readonly StoredEvent[],
  rendering: Rendering,
): Promise<(event: StoredEvent) => string> {
  const { format, fields, bundles } = rendering;
  const now = tenant.clock.now();
  const shown = await withLinks(tenant, events, rendering);
  const links = new Map(events.map((event, index) => [event, shown[index]]));
  return (event) => {
    const linked = links.get(event);
    if (linked === undefined) throw new Error("The renderer was not given this event");
    const unsigned = unsignedFor(linked, rendering, now);
    unsigned["m.relations"] = bundles.get(event.nid);
    if (format === "client-without-room" && fields === undefined) {
      return `${openingOf(linked.event)}${stringifyJson(unsigned)}}`;
    }
    return stringifyJson(pickEventFields({ ...sharedFields(linked.event, format), unsigned }, fields ?? []));
  };
}
