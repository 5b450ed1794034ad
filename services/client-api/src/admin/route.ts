import { findUser, type User } from "@insula/accounts";
import { queryCount, SYNAPSE_ADMIN_V1 } from "@insula/http";
import { invalidParam, notFound, RoomId, UserId } from "@insula/protocol";
import { findRoom, type Room } from "@insula/rooms";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

export const V1 = { under: SYNAPSE_ADMIN_V1, auth: "admin" } as const;
export const V2 = { under: ["/_synapse/admin/v2"], auth: "admin" } as const;
export const V3 = { under: ["/_synapse/admin/v3"], auth: "admin" } as const;

export const OneUser = z.object({ userId: UserId });
export const OneRoom = z.object({ roomId: RoomId });

export const paging = { from: queryCount(2 ** 31).default(0), limit: queryCount(1000).default(100) };

/** Where the next page begins, if there is one. */
export function nextPage(from: number, page: readonly unknown[], total: number): number | undefined {
  return page.length > 0 && from + page.length < total ? from + page.length : undefined;
}

export function requireOwn(tenant: Tenant, userId: UserId): void {
  if (!tenant.owns(userId)) throw invalidParam("That user belongs to another server");
}

/** It may be deactivated. */
export async function requireAccount(tenant: Tenant, userId: UserId): Promise<User> {
  requireOwn(tenant, userId);
  const user = await findUser(tenant, userId);
  if (user === undefined) throw notFound("There is no such user");
  return user;
}

export async function requireRoom(tenant: Tenant, roomId: RoomId): Promise<Room> {
  const room = await findRoom(tenant, roomId);
  if (room === undefined) throw notFound("There is no such room");
  return room;
}
