// Reading a room through the client API, for tests in which it changes in the background.
import { eventually } from "./eventually.ts";
import { path } from "./http.ts";

/** Waits until the user's server shows them the event. */
export function arrival(user, roomId, eventId) {
  return eventually(() => user.get(path`/rooms/${roomId}/event/${eventId}`));
}

/** The room's state, as event ids by type and state key. */
export async function stateIdsOf(user, roomId) {
  const state = await user.get(path`/rooms/${roomId}/state`);
  return Object.fromEntries(state.map((event) => [`${event.type} ${event.state_key}`, event.event_id]));
}

/** Waits until `user` sees `member` with that membership. */
export function membershipBecomes(user, roomId, member, membership) {
  return eventually(async () => {
    const content = await user.get(path`/rooms/${roomId}/state/m.room.member/${member.userId}`);
    expect(content.membership).toBe(membership);
  });
}

/** Every event that the user can page back to, oldest first. */
export async function historyOf(user, roomId, limit = 100) {
  const events = [];
  let from;
  do {
    const page = await user.get(path`/rooms/${roomId}/messages`, { dir: "b", limit, from });
    events.push(...page.chunk);
    from = page.end;
  } while (from !== undefined);
  return events.reverse();
}

export function bodiesOf(events) {
  return events.flatMap(({ content }) => content.body ?? []);
}
