import {
  deleteAccountData,
  getAccountData,
  getTags,
  setAccountData,
  setTag,
} from "@insula/accounts/account-data";
import { PUSH_RULES } from "@insula/accounts/push-rules";
import { endpoint, unstable, validate } from "@insula/http";
import {
  boundedString,
  checkInviteFilterSize,
  INVITE_FILTER,
  JsonNumber,
  JsonObjectSchema,
  MatrixError,
  notFound,
  RoomId,
  UserId,
} from "@insula/protocol";
import { z } from "zod";
import { ownUserId } from "../own-user.ts";

const SERVER_MANAGED = new Set(["m.fully_read", PUSH_RULES]);

function refuseServerManaged(type: string): void {
  if (SERVER_MANAGED.has(type)) {
    throw new MatrixError(405, "M_BAD_JSON", `"${type}" has endpoints of its own: use those`);
  }
}

const entry = {
  path: ["/user/:userId/account_data/:type", "/user/:userId/rooms/:roomId/account_data/:type"],
  auth: "userOrGuest",
  params: z.object({ userId: UserId, roomId: RoomId.optional(), type: boundedString(255) }),
} as const;

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3useruseridaccount_datatype */
const getEntry = endpoint({
  ...entry,
  method: "GET",
  async handle({ tenant, requester, params }) {
    const content = await getAccountData(tenant, { ...params, userId: ownUserId(requester, params) });
    if (content === undefined) throw notFound("You have no account data of that type");
    return content;
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3useruseridaccount_datatype */
const putEntry = endpoint({
  ...entry,
  method: "PUT",
  rateLimit: "user_data",
  evenIf: "suspended",
  body: JsonObjectSchema,
  async handle({ tenant, requester, params, body }) {
    const userId = ownUserId(requester, params);
    refuseServerManaged(params.type);
    if (params.type === INVITE_FILTER) checkInviteFilterSize(body);
    await setAccountData(tenant, { ...params, userId }, body);
    return {};
  },
});

/** https://github.com/matrix-org/matrix-spec-proposals/pull/3391 */
const deleteEntry = endpoint({
  ...entry,
  method: "DELETE",
  under: [unstable("org.matrix.msc3391")],
  rateLimit: "user_data",
  evenIf: "suspended",
  async handle({ tenant, requester, params }) {
    const userId = ownUserId(requester, params);
    refuseServerManaged(params.type);
    await deleteAccountData(tenant, { ...params, userId });
    return {};
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3useruseridroomsroomidtags */
const listTags = endpoint({
  method: "GET",
  path: "/user/:userId/rooms/:roomId/tags",
  auth: "userOrGuest",
  params: z.object({ userId: UserId, roomId: RoomId }),
  async handle({ tenant, requester, params }) {
    return { tags: await getTags(tenant, ownUserId(requester, params), params.roomId) };
  },
});

const tag = {
  path: "/user/:userId/rooms/:roomId/tags/:tag",
  auth: "userOrGuest",
  rateLimit: "user_data",
  evenIf: "suspended",
  params: z.object({ userId: UserId, roomId: RoomId, tag: boundedString(255) }),
} as const;

const TagDetails = z.object({ order: JsonNumber.optional() });

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3useruseridroomsroomidtagstag */
const putTag = endpoint({
  ...tag,
  method: "PUT",
  body: JsonObjectSchema,
  async handle({ tenant, requester, params, body }) {
    validate(TagDetails, body, "body");
    await setTag(tenant, { ...params, userId: ownUserId(requester, params) }, body);
    return {};
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#delete_matrixclientv3useruseridroomsroomidtagstag */
const deleteTag = endpoint({
  ...tag,
  method: "DELETE",
  async handle({ tenant, requester, params }) {
    await setTag(tenant, { ...params, userId: ownUserId(requester, params) }, undefined);
    return {};
  },
});

export const endpoints = [getEntry, putEntry, deleteEntry, listTags, putTag, deleteTag];
