import {
  authEventIds,
  authorise,
  authStateKeys,
  buildEvent,
  type EventId,
  type EventTemplate,
  type JsonObject,
  requireRoomVersion,
  ROOM_VERSIONS,
  type RoomEvent,
  serverNameOf,
  signingKeyFromSeed,
  stateKeyOf,
  UserId,
} from "../src/index.ts";

export const alice = UserId.parse("@alice:a.test");
export const bob = UserId.parse("@bob:b.test");
export const carol = UserId.parse("@carol:c.test");
export const dave = UserId.parse("@dave:b.test");

/** The ids of the room versions from `first` to `last`, so that tests do not trust the table's flags. */
export const versions = (first = 1, last = Infinity) =>
  [...ROOM_VERSIONS.keys()].filter((id) => Number(id) >= first && Number(id) <= last);

export const keyOf = (serverName: string) => signingKeyFromSeed("ed25519:1", Buffer.alloc(32, serverName));

export const state = (sender: UserId, type: string, content: JsonObject, stateKey = ""): EventTemplate => ({
  sender,
  type,
  stateKey,
  content,
});
export const member = (sender: UserId, membership: string, target: string = sender, more: JsonObject = {}) =>
  state(sender, "m.room.member", { membership, ...more }, target);
export const joinRule = (sender: UserId, rule: string) =>
  state(sender, "m.room.join_rules", { join_rule: rule });
export const message = (sender: UserId, content: JsonObject = { body: "hi" }): EventTemplate => ({
  sender,
  type: "m.room.message",
  content,
});

/** One line of a room's history, held in memory. Its forks share their events with it. */
export class TestRoom {
  readonly version;
  events = new Map<EventId, RoomEvent>();
  state = new Map<string, EventId>();
  heads: RoomEvent[] = [];

  constructor(versionId: string) {
    this.version = requireRoomVersion(versionId);
  }

  /** Just Alice's create event. */
  static created(versionId: string, content: JsonObject = {}) {
    const room = new TestRoom(versionId);
    const creator = room.version.creatorInContent ? alice : undefined;
    room.send(state(alice, "m.room.create", { room_version: versionId, creator, ...content }));
    return room;
  }

  /** A public room of Alice's, with Bob as a moderator and Carol as an ordinary member. */
  static populated(versionId: string, createContent: JsonObject = {}) {
    const room = TestRoom.created(versionId, createContent);
    room.send(member(alice, "join"));
    room.send(room.levels(alice));
    room.send(joinRule(alice, "public"));
    room.send(member(bob, "join"));
    room.send(member(carol, "join"));
    return room;
  }

  lookup = (type: string, stateKey = "") => {
    const id = this.state.get(stateKeyOf(type, stateKey));
    return id === undefined ? undefined : this.events.get(id);
  };

  /** The power levels of `populated`, with changes. */
  levels(sender: UserId, changes: JsonObject = {}, users: JsonObject = {}) {
    const creator = this.version.privilegedCreators ? {} : { [alice]: 100 };
    return state(sender, "m.room.power_levels", { users: { ...creator, [bob]: 50, ...users }, ...changes });
  }

  build(template: EventTemplate, changes = {}) {
    const serverName = serverNameOf(template.sender);
    return buildEvent({
      version: this.version,
      roomId: this.heads[0]?.roomId ?? (this.version.roomIdFromCreateEvent ? undefined : "!room:a.test"),
      template,
      prevEvents: this.heads,
      authEvents: authStateKeys(template, this.version).flatMap((key) => this.lookup(...key) ?? []),
      timestamp: 1000 + this.events.size,
      serverName,
      key: keyOf(serverName),
      randomId: `e${this.events.size}`,
      ...changes,
    });
  }

  /** "allowed", or the reason for refusing. */
  verdict(template: EventTemplate, changes = {}) {
    return authorise(this.build(template, changes), this.lookup, this.version)?.reason ?? "allowed";
  }

  send(template: EventTemplate, changes = {}) {
    const event = this.build(template, changes);
    const refusal = authorise(event, this.lookup, this.version);
    if (refusal !== undefined) throw new Error(`Refused ${template.type}: ${refusal.reason}`);
    this.events.set(event.eventId, event);
    if (template.stateKey !== undefined)
      this.state.set(stateKeyOf(template.type, template.stateKey), event.eventId);
    this.heads = [event];
    return event;
  }

  fork() {
    const fork = new TestRoom(this.version.id);
    fork.events = this.events;
    fork.state = new Map(this.state);
    fork.heads = this.heads;
    return fork;
  }

  source(rejected: EventId[] = []) {
    const known = (ids: Iterable<EventId>) => [...ids].flatMap((id) => this.events.get(id) ?? []);
    const cited = (ids: EventId[]) => known(ids).flatMap((event) => authEventIds(event.pdu));
    return {
      events: async (ids: EventId[]) =>
        new Map(
          known(ids).map((event) => [
            event.eventId,
            { ...event, rejected: rejected.includes(event.eventId) },
          ]),
        ),
      authChain: async (ids: EventId[]) => {
        const chain = new Set(cited(ids));
        for (const id of chain) for (const next of cited([id])) chain.add(next);
        return chain;
      },
    };
  }
}
