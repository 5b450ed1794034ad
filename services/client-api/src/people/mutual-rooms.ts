import { CLIENT_V1, endpoint, type Requester, unstable } from "@insula/http";
import { invalidParam, isCompliantUserId, RoomId, UserId } from "@insula/protocol";
import { mutualRooms } from "@insula/rooms/acquaintance";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

const PAGE_SIZE = 100;

const CompliantUserId = UserId.refine(isCompliantUserId, "Not a compliant user ID");

/** The last room of the previous page. */
const PageToken = z
  .string()
  .transform((token) => Buffer.from(token, "base64url").toString())
  .pipe(RoomId);

async function readPage(
  { tenant, requester }: { readonly tenant: Tenant; readonly requester: Requester },
  other: UserId,
  from = "",
): Promise<{ joined: RoomId[]; count: number; next_batch: string | undefined }> {
  if (other === requester.userId) throw invalidParam(`"user_id" must be someone other than yourself`);
  const all = (await mutualRooms(tenant, requester.userId, other)).toSorted();
  const rest = all.filter((roomId) => roomId > from);
  const last = rest.length > PAGE_SIZE ? rest[PAGE_SIZE - 1] : undefined;
  return {
    joined: rest.slice(0, PAGE_SIZE),
    count: all.length,
    next_batch: last && Buffer.from(last).toString("base64url"),
  };
}

const Query = z.object({ user_id: CompliantUserId, from: PageToken.optional() });
const lookup = { method: "GET", auth: "user", rateLimit: "lookup" } as const;

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1mutual_rooms */
export const getMutualRooms = endpoint({
  ...lookup,
  under: CLIENT_V1,
  path: "/mutual_rooms",
  query: Query,
  handle: (call) => readPage(call, call.query.user_id, call.query.from),
});

/** matrix-js-sdk pages by the names of an earlier draft. */
export const getMutualRoomsUnstable = endpoint({
  ...lookup,
  under: [unstable("uk.half-shot.msc2666")],
  path: "/user/mutual_rooms",
  query: Query.extend({ batch_token: PageToken.optional() }),
  async handle(call) {
    const page = await readPage(call, call.query.user_id, call.query.from ?? call.query.batch_token);
    return { ...page, next_batch_token: page.next_batch };
  },
});
