import { type RoomId, stringAt } from "@insula/protocol";
import { eventsByNid, NOW, STATE_CHANGE, withLinks } from "@insula/rooms";
import { localCache, type Tenant } from "@insula/tenants";
import { type StateRow, stateRowsAt } from "./state-rows.ts";
import type { Plan } from "./timelines.ts";

export const NAME = "m.room.name";
export const AVATAR = "m.room.avatar";

export interface Label {
  /** Null if the room has none. */
  readonly text: string | null;
  /** Where its event was redacted, or 0. */
  readonly redactedAt: number;
}

export interface Labels {
  readonly name: Label;
  readonly avatar: Label;
}

const current = localCache<readonly StateRow[]>({
  share: 0.01,
  sizeOf: ({ length }) => 30 + 120 * length,
  onChange({ kind, roomId, key }, cache) {
    if (roomId !== undefined && (kind === STATE_CHANGE || key === NAME || key === AVATAR))
      cache.delete(roomId);
  },
});

async function load(
  tenant: Tenant,
  plans: readonly Plan[],
  atOf: (plan: Plan) => number,
): Promise<Map<RoomId, readonly StateRow[]>> {
  const rows = await stateRowsAt(
    tenant,
    plans.map((plan) => ({ roomNid: plan.room.roomNid, at: atOf(plan) })),
    { types: [NAME, AVATAR], withMembers: false },
  );
  return new Map(
    plans.map(({ room }) => [
      room.roomId,
      rows.get(room.roomNid)?.filter(({ stateKey }) => stateKey === "") ?? [],
    ]),
  );
}

/** A joined room's are the current ones. If those are ahead of the reply, the next reply repeats them. */
export async function readLabels(tenant: Tenant, plans: readonly Plan[]): Promise<Map<RoomId, Labels>> {
  const joined = new Map(
    plans.flatMap((plan) => (plan.room.membership === "join" ? [[plan.room.roomId, plan]] : [])),
  );
  const left = plans.filter(({ room, stateEnd }) => room.membership !== "join" && stateEnd !== undefined);
  const found = await Promise.all([
    current(tenant).getMany(joined.keys(), (missing) =>
      load(
        tenant,
        missing.flatMap((roomId) => joined.get(roomId) ?? []),
        () => NOW,
      ),
    ),
    load(tenant, left, ({ stateEnd = 0 }) => stateEnd),
  ]);
  const rooms = found.flatMap((some) => [...some]);
  const events = await eventsByNid(
    tenant,
    rooms.flatMap(([, rows]) => rows.flatMap(({ nid }) => nid ?? [])),
  );
  const redacted = [...events.values()].filter(({ redactedBy }) => redactedBy !== undefined);
  const redactedAt = new Map(
    (await withLinks(tenant, redacted)).map(({ event, redaction }) => [event, redaction?.position]),
  );

  function labelOf(rows: readonly StateRow[], type: string, key: string): Label {
    const event = events.get(rows.find((row) => row.type === type)?.nid ?? NOW);
    const text = stringAt(event?.pdu.content, key) ?? "";
    return { text: text === "" ? null : text, redactedAt: (event && redactedAt.get(event)) ?? 0 };
  }
  return new Map(
    rooms.map(([roomId, rows]) => [
      roomId,
      { name: labelOf(rows, NAME, "name"), avatar: labelOf(rows, AVATAR, "url") },
    ]),
  );
}
