import { forbidden, type ServerName, serverNameOf, type UserId } from "@insula/protocol";

/** A server speaks only for its own users. */
export function requireUserOf(origin: ServerName, userId: UserId): UserId {
  if (serverNameOf(userId) !== origin) throw forbidden(`${userId} is not a user of ${origin}`);
  return userId;
}
