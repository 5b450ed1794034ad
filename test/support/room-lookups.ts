import { randomUUID } from "node:crypto";
import { path } from "./http.ts";
import { User } from "./user.ts";

export function stateContent(user, roomId, type, stateKey = "") {
  return user.get(path`/rooms/${roomId}/state/${type}/${stateKey}`);
}

export async function membershipIn(viewer, roomId, user) {
  return (await stateContent(viewer, roomId, "m.room.member", user.userId ?? user)).membership;
}

export function putState(user, roomId, type, body, stateKey = "") {
  return user.request("PUT", path`/rooms/${roomId}/state/${type}/${stateKey}`, { body });
}

/** Posts to one of a room's endpoints, such as `join` or `kick`, and gives the whole reply. */
export function act(user, action, roomId, body = {}) {
  return user.request("POST", path`/rooms/${roomId}/${action}`, { body });
}

/** Changes some of a room's power levels, and keeps the others. */
export async function changeLevels(user, roomId, { users, ...changes }) {
  const levels = await stateContent(user, roomId, "m.room.power_levels");
  const content = { ...levels, ...changes, users: { ...levels.users, ...users } };
  return user.setState(roomId, "m.room.power_levels", content);
}

/** A word that nothing else holds, even on a server that outlives the test. */
export function uniqueWord() {
  return `w${randomUUID().slice(0, 13).replace("-", "")}`;
}

export function initialState(type, content, stateKey = "") {
  return { type, state_key: stateKey, content };
}

export function restrictedTo(roomIds, joinRule = "restricted") {
  const allow = roomIds.map((roomId) => ({ type: "m.room_membership", room_id: roomId }));
  return initialState("m.room.join_rules", { join_rule: joinRule, allow });
}

export async function registerGuest(server) {
  return new User(server, await server.ok("POST", "/register", { body: {}, query: { kind: "guest" } }));
}

/** Registers users before the tests of a file, which tell their rooms apart and so can share them. */
export function useUsers(server, names) {
  const users = names.map(() => new User(server, {}));
  beforeAll(() =>
    Promise.all(names.map(async (name, index) => Object.assign(users[index], await server.register(name)))),
  );
  return users;
}
