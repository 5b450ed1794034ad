// https://spec.matrix.org/v1.19/server-server-api/#restricted-rooms
import {
  allowedRoomIds,
  forbidden,
  isRestricted,
  joinRuleOf,
  MatrixError,
  membershipOf,
  type RoomId,
  type UserId,
} from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Room } from "../room.ts";
import { CURRENT_JOINS } from "../state/current-joins.ts";
import type { RoomState } from "../state/room-state.ts";

/** Another server in the room may be able to do what this one cannot. */
export class CannotAuthoriseJoin extends MatrixError {}

/** A room and its current state. A `RoomDraft` is one. */
interface RoomNow {
  readonly tenant: Tenant;
  readonly room: Room;
  readonly state: RoomState;
}

/**
 * The local user to name in `join_authorised_via_users_server`, or undefined if the join needs no one.
 * Throws what `make_join` answers when the user meets no condition, or when we cannot tell or cannot help.
 */
export async function authoriserOfJoin(now: RoomNow, userId: UserId): Promise<UserId | undefined> {
  const { tenant, room, state } = now;
  const rules = await state.get("m.room.join_rules");
  if (!isRestricted(joinRuleOf(rules, room.version))) return undefined;
  const membership = await state.membership(userId);
  if (membership === "join" || membership === "invite" || membership === "ban") return undefined;

  await requireMemberOfAny(tenant, userId, allowedRoomIds(rules, room.version));
  const authoriser = await findLocalInviter(now);
  if (authoriser !== undefined) return authoriser;
  throw new CannotAuthoriseJoin(400, "M_UNABLE_TO_GRANT_JOIN", "No user of this server may admit people");
}

async function requireMemberOfAny(tenant: Tenant, userId: UserId, roomIds: RoomId[]): Promise<void> {
  const joined = sql`
    SELECT FROM ${CURRENT_JOINS} AND room_nid = r.nid`;
  // Our copy of a room that we have left is stale, so it admits no one. A partial one is sure only of our users.
  const current = await tenant.db.rows(sql<{ admits: boolean }>`
    SELECT EXISTS (${joined} AND type = 'm.room.member' AND state_key = ${userId}) AS admits FROM rooms r
    WHERE tenant_id = $tenant AND room_id = ANY (${roomIds}::text[])
      AND EXISTS (${joined} AND server = ${tenant.serverName}) AND (NOT is_partial OR ${tenant.owns(userId)})`);
  if (current.some(({ admits }) => admits)) return;
  if (current.length === roomIds.length || tenant.owns(userId)) {
    throw forbidden("You are not in any of the rooms whose members may join this one");
  }
  throw new CannotAuthoriseJoin(
    400,
    "M_UNABLE_TO_AUTHORISE_JOIN",
    "This server is not in every room whose members may join this one",
  );
}

async function findLocalInviter({ tenant, room, state }: RoomNow): Promise<UserId | undefined> {
  const levels = await state.powerLevels();
  const listed = levels.listedUsers().filter((userId) => tenant.owns(userId));
  const firstJoined = async (candidates: UserId[]): Promise<UserId | undefined> => {
    const able = candidates.filter((userId) => levels.user(userId) >= levels.invite);
    const members = await state.getMany(able.map((userId) => ["m.room.member", userId]));
    const joined = members.find((member) => membershipOf(member) === "join");
    return able.find((userId) => userId === joined?.pdu.state_key);
  };
  const ranked = await firstJoined(listed);
  if (ranked !== undefined) return ranked;
  // A few are read, since a write ahead of this one in the same commit may be taking one out of the room.
  const others = await tenant.db.rows(sql<{ state_key: UserId }>`
    SELECT state_key FROM ${CURRENT_JOINS} AND room_nid = ${room.nid}
      AND server = ${tenant.serverName} AND state_key <> ALL (${listed}::text[])
    LIMIT 10`);
  return firstJoined(others.map(({ state_key }) => state_key));
}
