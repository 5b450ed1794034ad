import { CLIENT_V1, endpoint, unstable } from "@insula/http";
import { invalidParam, localpartOf, RoomId, UserId } from "@insula/protocol";
import { mutualRooms } from "@insula/rooms/acquaintance";
import { z } from "zod";

const PAGE_SIZE = 100;

/** https://spec.matrix.org/v1.19/appendices/#historical-user-ids */
const CompliantUserId = UserId.refine(
  (userId) => /^[!-~]+$/.test(localpartOf(userId)),
  "Not a compliant user ID",
);

/** The last room of the previous page. */
const PageToken = z
  .string()
  .transform((token) => Buffer.from(token, "base64url").toString())
  .pipe(RoomId);

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1mutual_rooms */
export const getMutualRooms = endpoint({
  method: "GET",
  under: CLIENT_V1,
  path: "/mutual_rooms",
  auth: "user",
  rateLimit: "lookup",
  query: z.object({ user_id: CompliantUserId, from: PageToken.optional() }),
  async handle({ tenant, requester, query: { user_id: other, from = "" } }) {
    if (other === requester.userId) throw invalidParam(`"user_id" must be someone other than yourself`);
    const all = (await mutualRooms(tenant, requester.userId, other)).toSorted();
    const rest = all.filter((roomId) => roomId > from);
    const last = rest.length > PAGE_SIZE ? rest[PAGE_SIZE - 1] : undefined;
    return {
      joined: rest.slice(0, PAGE_SIZE),
      count: all.length,
      next_batch: last && Buffer.from(last).toString("base64url"),
    };
  },
});

export const getMutualRoomsUnstable = {
  ...getMutualRooms,
  under: [unstable("uk.half-shot.msc2666")],
  path: "/user/mutual_rooms",
};
