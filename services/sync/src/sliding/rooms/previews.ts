import { type JsonObject, membershipOf } from "@insula/protocol";
import { listEvents, type StoredEvent, stripEvent, strippedStates, withLinks } from "@insula/rooms";
import type { Tenant } from "@insula/tenants";

export function isPending(membership: string | undefined): boolean {
  return membership === "invite" || membership === "knock";
}

/**
 * By the nid of the viewer's member event: the stripped state of rooms that they have not been in. After a refusal
 * it is what the invite or knock showed, so nothing that has changed since is given away.
 */
export async function readPreviews(
  tenant: Tenant,
  nids: readonly number[],
): Promise<Map<number, JsonObject[]>> {
  if (nids.length === 0) return new Map();
  const members = await withLinks(tenant, await listEvents(tenant, nids));
  const sources = members.map(({ event, replaced }) => [event, replaced].find(opensPreview));
  const previews = await strippedStates(
    tenant,
    sources.filter((source) => source !== undefined),
  );
  return new Map(
    members.map(({ event }, index) => {
      const source = sources[index];
      const preview = (source && previews.get(source.nid)) ?? [];
      return [event.nid, [...preview.slice(0, -1), stripEvent(event.pdu)]];
    }),
  );
}

function opensPreview(event: StoredEvent | undefined): boolean {
  return isPending(membershipOf(event));
}
