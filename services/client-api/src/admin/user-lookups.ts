import { availableUserId } from "@insula/accounts";
import { type AccountData, readAccountData } from "@insula/accounts/account-data";
import { listPushers } from "@insula/accounts/pushers";
import { canonicalThreepid, findThreepidOwner, Medium } from "@insula/accounts/threepids";
import { type Endpoint, endpoint } from "@insula/http";
import { type JsonObject, notFound, type UserId } from "@insula/protocol";
import { type RoomOfUser, roomsOfUser } from "@insula/rooms";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { connectionsOf } from "../moderation/connections.ts";
import { findIdentityOwner } from "../sso/identities.ts";
import { ExternalId, identityOf } from "./external-ids.ts";
import { OneUser, requireAccount, V1 } from "./route.ts";

function aboutAccount(path: string, read: (tenant: Tenant, userId: UserId) => Promise<object>): Endpoint {
  return endpoint({
    ...V1,
    method: "GET",
    path,
    params: OneUser,
    async handle({ tenant, params: { userId } }) {
      await requireAccount(tenant, userId);
      return read(tenant, userId);
    },
  });
}

/** For another server's user too, as far as this one knows. */
function aboutRooms(path: string, describe: (rooms: RoomOfUser[]) => object): Endpoint {
  return endpoint({
    ...V1,
    method: "GET",
    path,
    params: OneUser,
    async handle({ tenant, params: { userId } }) {
      if (tenant.owns(userId)) await requireAccount(tenant, userId);
      return describe([...(await roomsOfUser(tenant, userId)).values()]);
    },
  });
}

const joinedRooms = aboutRooms("/users/:userId/joined_rooms", (rooms) => {
  const joined = rooms.filter(({ membership }) => membership === "join").map(({ roomId }) => roomId);
  return { joined_rooms: joined, total: joined.length };
});

const memberships = aboutRooms("/users/:userId/memberships", (rooms) => ({
  memberships: Object.fromEntries(rooms.map(({ roomId, membership }) => [roomId, membership])),
}));

const pushers = aboutAccount("/users/:userId/pushers", async (tenant, userId) => {
  const all = await listPushers(tenant, userId);
  return { pushers: all, total: all.length };
});

function byType(events: AccountData["global"]): JsonObject {
  return Object.fromEntries(events.map(({ type, content }) => [type, content]));
}

const accountData = aboutAccount("/users/:userId/accountdata", async (tenant, userId) => {
  const data = await readAccountData(tenant, userId, { upTo: tenant.feed.position });
  const rooms = Object.fromEntries(Array.from(data.rooms, ([roomId, events]) => [roomId, byType(events)]));
  return { account_data: { global: byType(data.global), rooms } };
});

const nameAvailable = endpoint({
  ...V1,
  method: "GET",
  path: "/username_available",
  query: z.object({ username: z.string() }),
  async handle({ tenant, query }) {
    await availableUserId(tenant, query.username);
    return { available: true };
  },
});

function owner(userId: UserId | undefined): object {
  if (userId === undefined) throw notFound("That belongs to no account");
  return { user_id: userId };
}

const byAddress = endpoint({
  ...V1,
  method: "GET",
  path: "/threepid/:medium/users/:address",
  params: z.object({ medium: Medium, address: z.string() }),
  handle: async ({ tenant, params }) => owner(await findThreepidOwner(tenant, canonicalThreepid(params))),
});

const byExternalId = endpoint({
  ...V1,
  method: "GET",
  path: "/auth_providers/:auth_provider/users/:external_id",
  params: ExternalId,
  handle: async ({ tenant, params }) => owner(await findIdentityOwner(tenant, identityOf(tenant, params))),
});

export const endpoints = [
  joinedRooms,
  memberships,
  pushers,
  accountData,
  aboutAccount("/whois/:userId", connectionsOf),
  nameAvailable,
  byAddress,
  byExternalId,
];
