import { forbidden, isCompliantUserId, type ServerName, serverNameOf, type UserId } from "@insula/protocol";

/** An EDU speaks only for its origin's users, and only for those whose ids may be shown outside an event. */
export function speaksFor(origin: ServerName, userId: UserId): boolean {
  return serverNameOf(userId) === origin && isCompliantUserId(userId);
}

export function requireUserOf(origin: ServerName, userId: UserId): UserId {
  if (!speaksFor(origin, userId)) throw forbidden(`${origin} may not speak for ${userId}`);
  return userId;
}
