import { path } from "../../support/index.ts";

export const BY_THREAD = { room: { timeline: { unread_thread_notifications: true } } };

/** A public room of the first user's, which the others have joined. */
export async function roomOf(server, size, options) {
  const users = await Promise.all(
    Array.from({ length: size }, () => server.register(undefined, { password: undefined })),
  );
  const roomId = await users[0].createRoom({ preset: "public_chat", ...options });
  await Promise.all(users.slice(1).map((user) => user.join(roomId)));
  return { roomId, users };
}

export const text = (body, more) => ({ msgtype: "m.text", body, ...more });
export const mentioning = (...users) => ({ "m.mentions": { user_ids: users.map(({ userId }) => userId) } });
export const relatedTo = (event_id, rel_type = "m.thread") => ({ "m.relates_to": { event_id, rel_type } });

export function markRead(user, roomId, eventId, thread_id, type = "m.read") {
  return user.post(path`/rooms/${roomId}/receipt/${type}/${eventId}`, { thread_id });
}

export function redact(user, roomId, eventId) {
  return user.put(path`/rooms/${roomId}/redact/${eventId}/${crypto.randomUUID()}`);
}

export const muteRule = (roomId) => path`/pushrules/global/room/${roomId}`;

export const SUBSCRIPTIONS = "/_matrix/client/unstable/io.element.msc4308/thread_subscriptions";
export const subscriptionTo = (roomId, rootId) =>
  path`/_matrix/client/unstable/io.element.msc4306/rooms/${roomId}/thread/${rootId}/subscription`;

/** `[notifications, highlights]`. */
export const pairOf = (counts) => [counts.notification_count, counts.highlight_count];

/** From the user's very next sync, which must have the room. */
export async function nextCounts(user, roomId, filter) {
  const sync = await user.sync({ since: user.since, filter });
  user.since = sync.next_batch;
  return pairOf(sync.rooms.join[roomId].unread_notifications);
}
