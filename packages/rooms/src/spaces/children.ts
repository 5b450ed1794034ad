// https://spec.matrix.org/v1.19/client-server-api/#mspacechild-relationship
import {
  arrayAt,
  isRoomId,
  isServerName,
  type JsonObject,
  type RoomId,
  type ServerName,
  stringAt,
} from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Description } from "../directory/descriptions.ts";
import { listEvents } from "../events/load.ts";

const MAX_CHILDREN = 1000;
const ORDER = /^[\x20-\x7e]{1,50}$/;
/** Sorts after every valid order. */
const NO_ORDER = "\x7f";

interface ChildEvent {
  readonly state_key?: string;
  readonly sender: string;
  readonly origin_server_ts: number;
  readonly content: JsonObject;
}

export interface Child {
  readonly roomId: RoomId;
  readonly via: readonly ServerName[];
  /** As `children_state` lists it. */
  readonly event: ChildEvent & { readonly type: "m.space.child" };
}

/** Undefined for an event that does not make its room a part of the space. */
export function childOf({ state_key, sender, origin_server_ts, content }: ChildEvent): Child | undefined {
  const via = arrayAt(content, "via");
  if (!isRoomId(state_key) || via.length === 0 || via.some((name) => typeof name !== "string"))
    return undefined;
  return {
    roomId: state_key,
    via: via.filter(isServerName),
    event: { type: "m.space.child", state_key, sender, origin_server_ts, content },
  };
}

export function orderedChildren(events: readonly ChildEvent[], suggestedOnly: boolean): Child[] {
  return events
    .filter(({ content }) => !suggestedOnly || content.suggested === true)
    .flatMap((event) => childOf(event) ?? [])
    .toSorted(
      (a, b) =>
        compare(orderOf(a), orderOf(b)) ||
        a.event.origin_server_ts - b.event.origin_server_ts ||
        compare(a.roomId, b.roomId),
    )
    .slice(0, MAX_CHILDREN);
}

function orderOf({ event }: Child): string {
  const order = stringAt(event.content, "order") ?? "";
  return ORDER.test(order) ? order : NO_ORDER;
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

export async function childrenOf(
  tenant: Tenant,
  { nid, summary }: Description,
  suggestedOnly: boolean,
): Promise<Child[]> {
  if (summary.room_type !== "m.space") return [];
  // A child that was taken out still has an event, so more are read than can be listed.
  const rows = await tenant.db.rows(sql<{ event_nid: number }>`
    SELECT event_nid FROM room_state
    WHERE tenant_id = $tenant AND room_nid = ${nid} AND type = 'm.space.child' AND to_position IS NULL
    ORDER BY from_position DESC LIMIT ${2 * MAX_CHILDREN}`);
  const events = await listEvents(
    tenant,
    rows.map(({ event_nid }) => event_nid),
  );
  return orderedChildren(
    events.map(({ pdu }) => pdu),
    suggestedOnly,
  );
}
