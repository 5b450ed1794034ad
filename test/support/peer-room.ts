import { randomUUID } from "node:crypto";
import {
  authEventIds,
  authStateKeys,
  finishPdu,
  parseRemoteEvent,
  pduTemplate,
  prevEventIds,
  requireRoomVersion,
  stateKeyOf,
} from "@insula/protocol";

/**
 * A room as a scripted peer holds it. It checks and resolves nothing: an event's state is that of its prev events,
 * the later overriding the earlier.
 */
export class PeerRoom {
  /** By id: `{ eventId, roomId, pdu, before, after }`, where the states are maps to events. */
  events = new Map();
  extremities = [];

  constructor(peer, versionId, roomId) {
    this.peer = peer;
    this.version = requireRoomVersion(versionId);
    this.roomId = roomId;
  }

  /** The next event, unsigned. `prev` and `auth` are lists of events, and the defaults are the right ones. */
  template({
    type = "m.room.message",
    stateKey,
    sender = this.peer.user,
    content = {},
    redacts,
    prev,
    auth,
  }) {
    const { version, roomId } = this;
    const template = { type, stateKey, sender, content, redacts };
    const prevEvents = prev ?? this.extremities;
    const state = this.#stateAfter(prevEvents);
    const authEvents =
      auth ?? authStateKeys(template, version).flatMap((key) => state.get(stateKeyOf(...key)) ?? []);
    return pduTemplate({ version, roomId, template, prevEvents, authEvents, timestamp: this.peer.now() });
  }

  /** Signs an event and leaves the room as it is. `fields` overrides those of the PDU, and `signer` is a peer. */
  build({ fields, signer = this.peer, ...template }) {
    const pdu = { ...this.template(template), origin: signer.name, ...fields };
    const event = finishPdu(pdu, this.version, signer.name, signer.key, randomUUID());
    this.roomId ??= event.roomId;
    return this.#withState(event);
  }

  add(template) {
    return this.keep(this.build(template));
  }

  say(body, template = {}) {
    return this.add({ content: { msgtype: "m.text", body }, ...template });
  }

  setState(type, content, template = {}) {
    return this.add({ type, stateKey: "", content, ...template });
  }

  member(userId, membership, template = {}) {
    return this.add({
      type: "m.room.member",
      stateKey: userId,
      sender: userId,
      content: { membership },
      ...template,
    });
  }

  keep(event) {
    const followed = prevEventIds(event.pdu);
    if (!this.events.has(event.eventId)) {
      this.extremities = [...this.extremities.filter(({ eventId }) => !followed.includes(eventId)), event];
    }
    this.events.set(event.eventId, event);
    return event;
  }

  /** Takes in an event that another server made. */
  receive(pdu) {
    return this.keep(this.#withState(this.parse(pdu)));
  }

  parse(pdu) {
    const { eventId, roomId, claimed } = parseRemoteEvent(pdu, this.version);
    return { eventId, roomId, pdu: claimed };
  }

  current(type, stateKey = "") {
    return this.#stateAfter(this.extremities).get(stateKeyOf(type, stateKey));
  }

  authChain(events) {
    const ids = new Set(events.flatMap(({ pdu }) => authEventIds(pdu)));
    for (const id of ids)
      for (const cited of authEventIds(this.events.get(id)?.pdu ?? { auth_events: [] })) ids.add(cited);
    return [...ids].flatMap((id) => this.events.get(id) ?? []);
  }

  /** The events named and those before them, nearest first. */
  walkBack(from, limit, except = []) {
    const ids = new Set(from);
    const found = [];
    for (const id of ids) {
      const event = this.events.get(id);
      if (!event || except.includes(id) || found.length === limit) continue;
      found.push(event);
      for (const prev of prevEventIds(event.pdu)) ids.add(prev);
    }
    return found;
  }

  #withState(event) {
    const before = this.#stateAfter(prevEventIds(event.pdu).flatMap((id) => this.events.get(id) ?? []));
    return withState(event, before);
  }

  #stateAfter(events) {
    return events.length === 1 ? events[0].after : new Map(events.flatMap(({ after = [] }) => [...after]));
  }
}

/** A state is copied only when it changes, and then only once it is read, so that large rooms stay cheap. */
export function withState(event, before) {
  const { type, state_key: stateKey } = event.pdu;
  let after;
  return Object.defineProperties(event, {
    before: { value: before },
    after: {
      get: () =>
        (after ??= stateKey === undefined ? before : new Map(before).set(stateKeyOf(type, stateKey), event)),
    },
  });
}
