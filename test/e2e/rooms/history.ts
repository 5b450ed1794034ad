// What the tests of reading, relations and search share.
import { randomUUID } from "node:crypto";
import { eventually, path } from "../../support/index.ts";

export const V1 = "/_matrix/client/v1";

export const idsOf = (events) => events.map((event) => event.event_id);
export const bodiesOf = (events) => events.flatMap((event) => event.content.body ?? []);

/** A public room of the first user's, which the others have joined. */
export async function roomOf([creator, ...members], { visibility, ...options } = {}) {
  const setting = { type: "m.room.history_visibility", content: { history_visibility: visibility } };
  const initial_state = visibility ? [setting] : [];
  const roomId = await creator.createRoom({ preset: "public_chat", initial_state, ...options });
  for (const member of members) await member.join(roomId);
  return roomId;
}

export async function sayAll(user, roomId, texts) {
  const ids = [];
  for (const text of texts) ids.push(await user.say(roomId, text));
  return ids;
}

export function relatedTo(parentId, relType, body = relType, more = {}) {
  return { msgtype: "m.text", body, "m.relates_to": { rel_type: relType, event_id: parentId }, ...more };
}

export function editOf(parentId, body) {
  return relatedTo(parentId, "m.replace", `* ${body}`, { "m.new_content": { msgtype: "m.text", body } });
}

export function reactionTo(parentId, key) {
  return { "m.relates_to": { rel_type: "m.annotation", event_id: parentId, key } };
}

export function trySend(user, roomId, body, type = "m.room.message") {
  return user.request("PUT", path`/rooms/${roomId}/send/${type}/${randomUUID()}`, { body });
}

export function tryRedact(user, roomId, eventId, body = {}) {
  return user.request("PUT", path`/rooms/${roomId}/redact/${eventId}/${randomUUID()}`, { body });
}

export async function redact(user, roomId, eventId, body = {}) {
  return (await user.put(path`/rooms/${roomId}/redact/${eventId}/${randomUUID()}`, body)).event_id;
}

export const getEvent = (user, roomId, eventId) => user.get(path`/rooms/${roomId}/event/${eventId}`);

export const messages = (user, roomId, query = {}) =>
  user.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 100, ...query });

export function ignore(user, ...others) {
  const ignored_users = Object.fromEntries(others.map(({ userId }) => [userId, {}]));
  return user.put(path`/user/${user.userId}/account_data/m.ignored_user_list`, { ignored_users });
}

/** Follows `token` from reply to reply, and gives the replies. */
export async function allPages(fetchPage, token = "next_batch") {
  const pages = [await fetchPage(undefined)];
  while (pages.at(-1)[token] !== undefined) {
    if (pages.length === 100) throw new Error("The pages do not end");
    pages.push(await fetchPage(pages.at(-1)[token]));
  }
  return pages;
}

export async function search(user, criteria, next_batch) {
  const reply = await user.post("/search", { search_categories: { room_events: criteria } }, { next_batch });
  return reply.search_categories.room_events;
}

export const hitsOf = ({ results }) => results.map(({ result }) => result);

export const walk = (user, body) => user.post("/_matrix/client/unstable/event_relationships", body);

/** Gives a time that is later than every event so far, and earlier than every one to come. */
export async function momentBetween() {
  const moment = Date.now() + 1;
  await eventually(() => Date.now() > moment);
  return moment;
}
