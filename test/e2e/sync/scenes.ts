import { path } from "../../support/http.ts";
import { scrape } from "../../support/metrics.ts";

export const bodies = (events) => events.flatMap(({ content }) => content.body ?? []);
export const types = (events) => events.map(({ type }) => type);
export const limitedTo = (limit) => ({ room: { timeline: { limit } } });

/** A public room that Alice made and Bob has joined. */
export async function sharedRoom(server, options = {}) {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const roomId = await alice.createRoom({ preset: "public_chat", ...options });
  await bob.join(roomId);
  return { alice, bob, roomId };
}

export async function sayAll(user, roomId, texts) {
  for (const text of texts) await user.say(roomId, text);
}

export const lazily = (limit, state = {}) => ({
  room: { timeline: { limit }, state: { lazy_load_members: true, ...state } },
});
export const membersIn = ({ events }) =>
  events.flatMap(({ type, state_key }) => (type === "m.room.member" ? state_key : [])).toSorted();
export const idsOf = (...users) => users.map(({ userId }) => userId).toSorted();

export async function joinAll(server, roomId, count) {
  const users = [];
  while (users.length < count) {
    users.push(await server.register());
    await users.at(-1).join(roomId);
  }
  return users;
}

export function setVisibility(user, roomId, history_visibility) {
  return user.setState(roomId, "m.room.history_visibility", { history_visibility });
}

export function moderate(user, action, roomId, target) {
  return user.post(path`/rooms/${roomId}/${action}`, { user_id: target.userId });
}

export function setAccountData(user, type, content, roomId) {
  const scope = roomId === undefined ? "" : path`/rooms/${roomId}`;
  return user.put(path`/user/${user.userId}` + scope + path`/account_data/${type}`, content);
}

export function ignore(user, other) {
  return setAccountData(user, "m.ignored_user_list", { ignored_users: { [other.userId]: {} } });
}

/** The sum of a metric's series over a deployment's sync replicas. `series` may go on into its labels. */
export async function syncMetric({ replicas }, series) {
  let sum = 0;
  for (const replica of replicas.filter(({ services }) => services.includes("sync"))) {
    sum += (await scrape(replica))(`insula_${series}`);
  }
  return sum;
}
