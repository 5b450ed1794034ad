// Which rooms and users concern a service. https://spec.matrix.org/v1.19/application-service-api/#registration
import { isUserId, type RoomAlias, type RoomId, type UserId } from "@insula/protocol";
import { isMembershipChange, NOW } from "@insula/rooms";
import { groupBy } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import { type ApplicationService, localCache, type Tenant } from "@insula/tenants";

/** A tenant's listening services, taken once, since its settings may change at any moment. */
export interface Listeners {
  readonly tenant: Tenant;
  readonly services: readonly ApplicationService[];
}

/** A stretch of positions over which a local user was joined to a room. Both ends count. */
interface Stay {
  readonly roomId: RoomId;
  readonly userId: UserId;
  readonly first: number;
  readonly last: number;
}

/** For each service, its user who has been in the room longest, if it has one there. */
type Residents = ReadonlyMap<ApplicationService, Stay | undefined>;

/** One user stands for all of a service's, so the thousands who come and go in a bridged room cause no reload. */
const cachedResidents = localCache<Residents>({
  share: 0.02,
  sizeOf: ({ size }) => 200 + 200 * size,
  onChange(change, cache) {
    if (!isMembershipChange(change) || !isUserId(change.userId)) return;
    const { roomId, userId } = change;
    const matters = ([service, stay]: [ApplicationService, Stay | undefined]): boolean =>
      stay === undefined ? service.covers(userId) : stay.userId === userId;
    const residents = cache.peek(roomId);
    if (residents === undefined || [...residents].some(matters)) cache.delete(roomId);
  },
});

function staysIn(tenant: Tenant, roomIds: readonly RoomId[], condition: Statement): Promise<Stay[]> {
  return tenant.db.rows(sql<Stay>`
    SELECT room_id AS "roomId", state_key AS "userId", from_position AS first, coalesce(to_position, ${NOW}) AS last
    FROM rooms r JOIN room_state s ON s.tenant_id = $tenant AND s.room_nid = r.nid
    WHERE r.tenant_id = $tenant AND room_id = ANY (${roomIds}::text[])
      AND membership = 'join' AND server = ${tenant.serverName} AND ${condition}
    ORDER BY from_position`);
}

function byRoom<Row extends { readonly roomId: RoomId }>(rows: readonly Row[]): Map<RoomId, Row[]> {
  return groupBy(rows, ({ roomId }) => roomId);
}

async function residentsOf(
  { tenant, services }: Listeners,
  roomIds: readonly RoomId[],
): Promise<Map<RoomId, Residents>> {
  const load = async (missing: RoomId[]): Promise<Map<RoomId, Residents>> => {
    const members = byRoom(await staysIn(tenant, missing, sql`to_position IS NULL`));
    const residentsIn = (stays: readonly Stay[] = []): Residents =>
      new Map(services.map((service) => [service, stays.find(({ userId }) => service.covers(userId))]));
    return new Map(missing.map((roomId) => [roomId, residentsIn(members.get(roomId))]));
  };
  const cache = cachedResidents(tenant);
  // What was worked out under other settings, or is being so, says nothing of these services.
  for (const roomId of roomIds) {
    if (!services.every((service) => cache.peek(roomId)?.has(service))) cache.delete(roomId);
  }
  return cache.getMany(roomIds, load);
}

export type RoomInterest = (service: ApplicationService, roomId: RoomId, position: number) => boolean;

/** Answers for those rooms at any position in the range, which the feed must have reached. */
export async function roomInterest(
  listeners: Listeners,
  roomIds: readonly RoomId[],
  { from, upTo }: { from: number; upTo: number },
): Promise<RoomInterest> {
  if (roomIds.length === 0) return () => false;
  const { tenant } = listeners;
  // In this order, a stay that ends meanwhile is found by one or the other.
  const residents = await residentsOf(listeners, roomIds);
  const ended = byRoom(
    await staysIn(tenant, roomIds, sql`to_position >= ${from} AND from_position <= ${upTo}`),
  );
  const aliases = byRoom(await aliasesIn(listeners, roomIds));
  return (service, roomId, position) => {
    const spans = (stay: Stay | undefined): boolean =>
      stay !== undefined && stay.first <= position && position <= stay.last && service.covers(stay.userId);
    return (
      spans(residents.get(roomId)?.get(service)) ||
      service.coversRoom(roomId) ||
      (ended.get(roomId) ?? []).some(spans) ||
      (aliases.get(roomId) ?? []).some(({ alias }) => service.covers(alias))
    );
  };
}

async function aliasesIn(
  { tenant, services }: Listeners,
  roomIds: readonly RoomId[],
): Promise<{ roomId: RoomId; alias: RoomAlias }[]> {
  if (!services.some(({ hasAliasNamespaces }) => hasAliasNamespaces)) return [];
  return tenant.db.rows(sql`
    SELECT room_id AS "roomId", alias FROM room_aliases WHERE tenant_id = $tenant AND room_id = ANY (${roomIds}::text[])`);
}

/** Whether one of those users is the service's own, or is now in a room that concerns it. */
export async function userInterest(
  listeners: Listeners,
  userIds: readonly UserId[],
): Promise<(service: ApplicationService, userId: UserId) => boolean> {
  if (userIds.length === 0) return () => false;
  const joins = await listeners.tenant.db.rows(sql<{ userId: UserId; roomId: RoomId }>`
    SELECT state_key AS "userId", room_id AS "roomId"
    FROM room_state s JOIN rooms r ON r.tenant_id = $tenant AND r.nid = s.room_nid
    WHERE s.tenant_id = $tenant AND state_key = ANY (${userIds}::text[]) AND to_position IS NULL AND membership = 'join'`);
  const rooms = groupBy(joins, ({ userId }) => userId);
  const concerns = await presentInterest(listeners, [...new Set(joins.map(({ roomId }) => roomId))]);
  return (service, userId) =>
    service.covers(userId) || (rooms.get(userId) ?? []).some(({ roomId }) => concerns(service, roomId));
}

export async function presentInterest(
  listeners: Listeners,
  roomIds: readonly RoomId[],
): Promise<(service: ApplicationService, roomId: RoomId) => boolean> {
  const concerns = await roomInterest(listeners, roomIds, { from: NOW, upTo: NOW });
  return (service, roomId) => concerns(service, roomId, NOW);
}
