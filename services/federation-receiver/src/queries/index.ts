import { findUserOrSender } from "@insula/accounts/application-services";
import { getProfile } from "@insula/accounts/profiles";
import { endpoint, FEDERATION_V1 } from "@insula/http";
import { invalidParam, notFound, RoomAlias, UserId, valueAt } from "@insula/protocol";
import { resolveAlias } from "@insula/rooms/aliases";
import { z } from "zod";
import { roomQueries } from "./rooms.ts";

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1querydirectory */
const directory = endpoint({
  method: "GET",
  path: "/query/directory",
  under: FEDERATION_V1,
  auth: "server",
  query: z.object({ room_alias: RoomAlias }),
  async handle({ tenant, query: { room_alias: alias } }) {
    if (!tenant.owns(alias)) throw notFound("That alias belongs to another server");
    const { roomId, servers } = await resolveAlias(tenant, alias);
    return { room_id: roomId, servers };
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1queryprofile */
const profile = endpoint({
  method: "GET",
  path: "/query/profile",
  under: FEDERATION_V1,
  auth: "server",
  query: z.object({ user_id: UserId, field: z.string().optional() }),
  async handle({ tenant, query: { user_id: userId, field } }) {
    if (!tenant.owns(userId)) throw invalidParam("That user belongs to another server");
    if ((await findUserOrSender(tenant, userId)) === undefined) throw notFound(`There is no user ${userId}`);
    const whole = await getProfile(tenant, userId);
    return field === undefined ? whole : { [field]: valueAt(whole, field) };
  },
});

export const endpoints = [...roomQueries, directory, profile];
