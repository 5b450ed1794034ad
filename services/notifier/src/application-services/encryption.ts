// https://github.com/matrix-org/matrix-spec-proposals/pull/3202 and /4203
import { DEVICE_LIST_CHANGE, KEY_COUNT_CHANGE, SIGNATURE_CHANGE, TO_DEVICE_CHANGE } from "@insula/accounts";
import { isRoomId, isUserId, membershipOf, type RoomId, type UserId } from "@insula/protocol";
import { EVENT_CHANGE, STATE_CHANGE, type StoredEvent, withLinks } from "@insula/rooms";
import { groupBy } from "@insula/runtime";
import { type LoggedChange, sql, type Statement } from "@insula/store";
import type { ApplicationService, Tenant } from "@insula/tenants";
import { userInterest } from "./interest.ts";
import type { Page } from "./page.ts";
import { type Addressed, enqueue, type Queued } from "./queue.ts";

interface OwnChange extends LoggedChange {
  readonly service: ApplicationService;
  readonly userId: UserId;
}

/** The changes of one kind to services' own users, once for each service. */
function ownChanges(changes: Page["changes"], kind: string, services: Page["services"]): OwnChange[] {
  return changes.flatMap(({ userId, ...change }) =>
    change.kind === kind && isUserId(userId)
      ? services
          .filter((service) => service.covers(userId))
          .map((service) => ({ ...change, userId, service }))
      : [],
  );
}

const wantsEncryption = (service: ApplicationService): boolean => service.wantsEncryption;

export function keyCountEntries({ services, changes }: Page): Addressed[] {
  return ownChanges(changes, KEY_COUNT_CHANGE, services.filter(wantsEncryption)).map(
    ({ service, position, userId, key }) => ({
      service,
      position,
      kind: "key-count",
      key: JSON.stringify([userId, key]),
    }),
  );
}

/**
 * A service that does its encryption by transactions never syncs as the users it reserves, so their messages are
 * moved. Anyone else's are copied: many bridges ask for ephemeral events, and yet fetch their keys by syncing.
 */
export function queueToDevice({ tenant, services, changes }: Page): Queued {
  const listening = services.filter((service) => service.wantsEphemeral || service.wantsEncryption);
  const copied = ownChanges(changes, TO_DEVICE_CHANGE, listening);
  if (copied.length === 0) return { services: [], statements: [] };
  const moved = copied.filter(({ service, userId }) => service.wantsEncryption && service.reserves(userId));
  const listOf = (sent: readonly OwnChange[]): Statement => sql`
    unnest(
      ${sent.map(({ service }) => service.id)}::text[],
      ${sent.map(({ userId }) => userId)}::text[],
      ${sent.map(({ position }) => position)}::bigint[]
    ) AS sent (service_id, user_id, position)`;
  // Going through the devices keeps this to one probe of the inbox for each, however many messages wait there.
  const messagesOf = (sent: readonly OwnChange[]): Statement => sql`
    FROM ${listOf(sent)}
    JOIN devices d ON d.tenant_id = $tenant AND d.user_id = sent.user_id
    JOIN to_device_inbox m ON (m.tenant_id, m.user_id, m.device_id, m.position) = ($tenant, d.user_id, d.device_id, sent.position)`;
  const copy = sql`
    SELECT service_id, m.position, 'to-device', m.position || ' ' || m.device_id,
      '{"to_user_id":' || to_json(m.user_id) || ',' || substr(json, 2)
    ${messagesOf(copied)}`;
  return {
    services: copied.map(({ service }) => service),
    statements: [
      enqueue(tenant, copy),
      sql`DELETE FROM to_device_inbox WHERE ctid = ANY (ARRAY(SELECT m.ctid ${messagesOf(moved)}))`,
    ],
  };
}

/** A user whose devices a service may need to fetch again, or may forget. */
interface Candidate {
  readonly service: ApplicationService;
  readonly userId: UserId;
  readonly position: number;
}

export async function deviceListEntries(page: Page): Promise<Addressed[]> {
  const services = page.services.filter(wantsEncryption);
  if (services.length === 0) return [];
  const rekeyed = page.changes.flatMap(({ kind, userId, position }) =>
    kind === DEVICE_LIST_CHANGE && isUserId(userId)
      ? services.map((service) => ({ service, userId, position }))
      : [],
  );
  const signed = ownChanges(page.changes, SIGNATURE_CHANGE, services).flatMap(({ service, key, position }) =>
    isUserId(key) ? [{ service, userId: key, position }] : [],
  );
  const moved = await comingsAndGoings(page, services);
  const concerns = await userInterest(page, [...new Set([...rekeyed, ...moved].map(({ userId }) => userId))]);
  const isKnown = ({ service, userId }: Candidate): boolean => concerns(service, userId);
  const entry = ({ service, userId, position }: Candidate, json: string): Addressed => ({
    service,
    position,
    kind: "device-list",
    key: userId,
    json,
  });
  return [
    ...[...rekeyed.filter(isKnown), ...signed].map((each) => entry(each, "changed")),
    ...moved.map((each) => entry(each, isKnown(each) ? "changed" : "left")),
  ];
}

/** Those who joined or left a service's room, and all the members of a room that it came to or left. */
async function comingsAndGoings(page: Page, services: Page["services"]): Promise<Candidate[]> {
  const { tenant, changes, concerns, events } = page;
  const members = [...events.values()].filter(({ pdu }) => pdu.type === "m.room.member");
  const isJoin = (event: StoredEvent | undefined): boolean =>
    event !== undefined && membershipOf(event) === "join";
  const movers = new Map(
    (await withLinks(tenant, members))
      .filter(({ event, replaced }) => isJoin(event) !== isJoin(replaced))
      .map(({ event }) => [event.nid, event.pdu.state_key]),
  );
  const singles: Candidate[] = [];
  const crowds = new Map<string, { service: ApplicationService; roomId: RoomId; position: number }>();
  for (const { kind, roomId, ref, position } of changes) {
    const userId = kind === EVENT_CHANGE ? movers.get(ref ?? 0) : undefined;
    if (!isRoomId(roomId) || (userId === undefined && kind !== STATE_CHANGE)) continue;
    for (const service of services.filter((each) => concerns(each, roomId, position))) {
      if (isUserId(userId)) singles.push({ service, userId, position });
      const stays = concerns(service, roomId, position - 1) && concerns(service, roomId, position + 1);
      if (!stays || kind === STATE_CHANGE)
        crowds.set(`${service.id}|${roomId}`, { service, roomId, position });
    }
  }
  const joined = await joinedMembers(
    tenant,
    [...crowds.values()].map(({ roomId }) => roomId),
  );
  const crowded = [...crowds.values()].flatMap(({ service, roomId, position }) =>
    (joined.get(roomId) ?? []).map(({ userId }) => ({ service, userId, position })),
  );
  return [...singles, ...crowded];
}

async function joinedMembers(
  tenant: Tenant,
  roomIds: readonly RoomId[],
): Promise<Map<RoomId, { userId: UserId }[]>> {
  if (roomIds.length === 0) return new Map();
  const rows = await tenant.db.rows(sql<{ roomId: RoomId; userId: UserId }>`
    SELECT room_id AS "roomId", state_key AS "userId"
    FROM rooms r JOIN room_state s ON s.tenant_id = $tenant AND s.room_nid = r.nid
    WHERE r.tenant_id = $tenant AND room_id = ANY (${roomIds}::text[]) AND to_position IS NULL AND membership = 'join'`);
  return groupBy(rows, ({ roomId }) => roomId);
}
