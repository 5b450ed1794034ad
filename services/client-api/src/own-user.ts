import type { Requester } from "@insula/http";
import { forbidden, type UserId } from "@insula/protocol";

/** For the routes that name a user in their path, but serve only the caller. */
export function ownUserId(requester: Requester, named: { readonly userId: string }): UserId {
  if (named.userId !== requester.userId) throw forbidden("You may do this only for your own user ID");
  return requester.userId;
}
