import { expect } from "@jest/globals";
import { keyOf } from "./room-model.ts";

const SECTIONS = { join: "join", invite: "invite", leave: "leave", ban: "leave" };
const memberKey = (state_key) => keyOf({ type: "m.room.member", state_key });

/**
 * Compares what a client that is up to date holds of a room with the model. `synced` is the number of events that
 * the room had when the client was last up to date.
 */
export function expectAgreement({ user: { userId }, rooms, lazy }, model, synced) {
  const held = rooms.get(model.roomId);
  const membership = model.membership(userId);
  expect(held?.section).toBe(SECTIONS[membership]);
  if (held === undefined) return;

  const end = membership === "join" ? model.events.length : model.lastMoveOf(userId);
  const visible = model.events.slice(0, end).filter((_, index) => model.maySee(userId, index));
  // A user is told of being turned away or banned, even where the rules of history would hide it.
  const notices = model.events.filter(
    (event) =>
      event.state_key === userId &&
      SECTIONS[event.content.membership] === "leave" &&
      !visible.includes(event),
  );
  const history = held.history.filter((id) => !notices.some(({ event_id }) => event_id === id));
  const visibleIds = visible.map(({ event_id }) => event_id);

  const hasJustLeft = end > synced && model.membership(userId, end - 1) === "join";
  if (membership !== "join" && !hasJustLeft) {
    expect(history.filter((id) => !visibleIds.includes(id))).toEqual([]);
    return;
  }
  expect(history).toEqual(visibleIds);
  const needed = [userId, ...held.senders].map(memberKey);
  const isDue = (key) => !lazy || !key.startsWith(memberKey("")) || key in held.state || needed.includes(key);
  expect(held.state).toEqual(
    Object.fromEntries(Object.entries(model.state(end)).filter(([key]) => isDue(key))),
  );
}
