export const keyOf = ({ type, state_key }) => `${type} ${state_key}`;

/** A room as a list of its events, and what the spec's text says of them. It shares no code with the server. */
export class RoomModel {
  constructor(roomId, events) {
    this.roomId = roomId;
    this.events = events;
  }

  /** Event ids by key, after the first `count` events. */
  state(count = this.events.length) {
    const setters = this.events.slice(0, count).filter(({ state_key }) => state_key !== undefined);
    return Object.fromEntries(setters.map((event) => [keyOf(event), event.event_id]));
  }

  /** After the first `count` events. Undefined if the user has no member event. */
  membership(userId, count = this.events.length) {
    return this.#content("m.room.member", userId, count)?.membership;
  }

  /** The number of events up to and including the user's last member event. */
  lastMoveOf(userId) {
    return (
      this.events.findLastIndex(({ type, state_key }) => type === "m.room.member" && state_key === userId) + 1
    );
  }

  /** MSC4186: whether the room is in the user's list, on a connection that has or has not been sent it. */
  isListed(userId, wasSent) {
    const membership = this.membership(userId);
    if (membership !== "leave" && membership !== "ban") return membership !== undefined;
    const hasJoined = this.events.some((_, index) => this.membership(userId, index) === "join");
    return wasSent || (hasJoined && this.events[this.lastMoveOf(userId) - 1].sender !== userId);
  }

  /** The driver's step at which the last event that the user may know of was sent. */
  lastActivity(userId) {
    const count = this.membership(userId) === "join" ? this.events.length : this.lastMoveOf(userId);
    return this.events[count - 1].step;
  }

  /** https://spec.matrix.org/v1.19/client-server-api/#room-history-visibility */
  maySee(userId, index) {
    const { type, state_key } = this.events[index];
    const joinsLater = this.events
      .slice(index + 1)
      .some((later) => later.state_key === userId && later.content.membership === "join");
    const allows = (count) => {
      const visibility =
        this.#content("m.room.history_visibility", "", count)?.history_visibility ?? "shared";
      const membership = this.membership(userId, count);
      return (
        visibility === "world_readable" ||
        membership === "join" ||
        (visibility === "shared" && joinsLater) ||
        (visibility === "invited" && membership === "invite")
      );
    };
    const isBoundary =
      type === "m.room.history_visibility" || (type === "m.room.member" && state_key === userId);
    return allows(index) || (isBoundary && allows(index + 1));
  }

  #content(type, stateKey, count) {
    return this.events
      .slice(0, count)
      .findLast((event) => event.type === type && event.state_key === stateKey)?.content;
  }
}
