import { getFilterJson, storeFilter } from "@insula/accounts/filters";
import { endpoint, Reply } from "@insula/http";
import { JsonObjectSchema, notFound, UserId } from "@insula/protocol";
import { z } from "zod";
import { ownUserId } from "../own-user.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3useruseridfilter */
const defineFilter = endpoint({
  method: "POST",
  path: "/user/:userId/filter",
  auth: "userOrGuest",
  rateLimit: "user_data",
  evenIf: "suspended",
  maxBodyBytes: 128 * 1024,
  params: z.object({ userId: UserId }),
  body: JsonObjectSchema,
  async handle({ tenant, requester, params, body }) {
    return { filter_id: await storeFilter(tenant, ownUserId(requester, params), body) };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3useruseridfilterfilterid */
const getFilter = endpoint({
  method: "GET",
  path: "/user/:userId/filter/:filterId",
  auth: "userOrGuest",
  params: z.object({ userId: UserId, filterId: z.string() }),
  async handle({ tenant, requester, params }) {
    const json = await getFilterJson(tenant, ownUserId(requester, params), params.filterId);
    if (json === undefined) throw notFound("You have no such filter: upload it again");
    return Reply.jsonText(json);
  },
});

export const endpoints = [defineFilter, getFilter];
