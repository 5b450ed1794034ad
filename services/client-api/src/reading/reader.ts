import { ignoredUsers } from "@insula/accounts/account-data";
import type { Requester } from "@insula/http";
import {
  type EventId,
  eventMatches,
  forbidden,
  type JsonObject,
  type MatrixError,
  notFound,
  type RoomEventFilter,
  type RoomId,
} from "@insula/protocol";
import {
  type Audience,
  findEvent,
  findRoom,
  isIgnored,
  listEvents,
  memberEventsAt,
  readTimeline,
  type Room,
  type RoomView,
  stateAt,
  type StoredEvent,
  type TimelinePage,
  type TimelineQuery,
  viewOf,
} from "@insula/rooms";
import { awaitMembers } from "@insula/rooms/partial-state";
import { toBundledEvents } from "@insula/rooms/relations";
import type { Tenant } from "@insula/tenants";

export interface Call {
  readonly tenant: Tenant;
  readonly requester: Requester;
}

/** Where a reading endpoint is, who may call it, and how it opens a room for them. */
export interface Access {
  readonly under: readonly string[];
  readonly auth: "userOrGuest" | "admin";
  readonly open: (call: Call, roomId: RoomId) => Promise<RoomReader>;
}

/** One user reading one room, for the length of a request. */
export class RoomReader implements Audience {
  readonly tenant: Tenant;
  readonly viewer: Requester;
  readonly room: Room;
  readonly view: RoomView;
  readonly ignored: ReadonlySet<string>;

  constructor({ tenant, requester }: Call, room: Room, view: RoomView, ignored: ReadonlySet<string>) {
    this.tenant = tenant;
    this.viewer = requester;
    this.room = room;
    this.view = view;
    this.ignored = ignored;
  }

  readonly viewOf = (): RoomView => this.view;

  /** The latest position whose state the user may read. */
  get readsUpTo(): number {
    const { readsUpTo } = this.view;
    if (readsUpTo === undefined) throw notReadable();
    return readsUpTo;
  }

  async event(eventId: EventId, { evenIfIgnored = false } = {}): Promise<StoredEvent> {
    const event = await findEvent(this.tenant, eventId);
    if (event?.roomNid !== this.room.nid || !this.view.canSee(event)) throw noSuchEvent();
    if (!evenIfIgnored && isIgnored(event, this.ignored)) throw noSuchEvent();
    return event;
  }

  timeline(query: Omit<TimelineQuery, "view" | "keep">, filter?: RoomEventFilter): Promise<TimelinePage> {
    const keep = (event: StoredEvent): boolean => !isIgnored(event, this.ignored) && passes(filter, event);
    return readTimeline(this.tenant, this.room, { ...query, view: this.view, keep });
  }

  /** Empty where the user may not read the state. With `members`, other users' member events are left out. */
  async stateAt(position: number, members?: readonly string[]): Promise<StoredEvent[]> {
    if (!this.view.canSeeStateAt(position)) return [];
    return listEvents(this.tenant, await stateAt(this.tenant, this.room, position, { members }));
  }

  /** The member events of those who sent `events`, as of the newest of them. */
  async sendersOf(events: readonly StoredEvent[]): Promise<StoredEvent[]> {
    const newest = events.reduce((most, { position = most }) => Math.max(most, position), -Infinity);
    if (!this.view.canSeeStateAt(newest)) return [];
    const senders = events.map(({ pdu }) => pdu.sender);
    return listEvents(this.tenant, await memberEventsAt(this.tenant, this.room, newest, senders));
  }

  present(events: readonly StoredEvent[]): Promise<JsonObject[]> {
    return toBundledEvents(this.tenant, events, this);
  }

  async presentOne(event: StoredEvent): Promise<JsonObject> {
    const [formatted = {}] = await this.present([event]);
    return formatted;
  }
}

/** For a member, someone who was one, or anyone if the room is world-readable. */
export async function readRoom(call: Call, roomId: RoomId): Promise<RoomReader> {
  const reader = await findReader(call, roomId);
  if (reader?.view.readsUpTo === undefined) throw notReadable();
  return reader;
}

/** Like `readRoom`, for an answer that lists the room's members. It waits for any that have yet to be fetched. */
export async function readWholeRoom(call: Call, roomId: RoomId): Promise<RoomReader> {
  const reader = await readRoom(call, roomId);
  if (!reader.room.isPartial) return reader;
  await awaitMembers(call.tenant, roomId);
  return readRoom(call, roomId);
}

/** For anyone who may see the event, which an invited user may. */
export async function readEvent(
  call: Call,
  { roomId, eventId }: { readonly roomId: RoomId; readonly eventId: EventId },
  options?: { readonly evenIfIgnored: boolean },
): Promise<{ reader: RoomReader; event: StoredEvent }> {
  const reader = await findReader(call, roomId);
  if (reader === undefined) throw noSuchEvent();
  return { reader, event: await reader.event(eventId, options) };
}

export function passes(filter: RoomEventFilter | undefined, { roomId, pdu }: StoredEvent): boolean {
  return eventMatches(filter, { type: pdu.type, sender: pdu.sender, content: pdu.content, roomId });
}

/** The caller must check that the user may see what it reads. */
export async function findReader(call: Call, roomId: RoomId): Promise<RoomReader | undefined> {
  const { tenant, requester } = call;
  const room = await findRoom(tenant, roomId);
  if (room === undefined) return undefined;
  const [view, ignored] = await Promise.all([
    viewOf(tenant, requester.userId, room),
    ignoredUsers(tenant, requester.userId),
  ]);
  return new RoomReader(call, room, view, ignored);
}

// Neither answer says whether the room or the event exists.
function notReadable(): MatrixError {
  return forbidden("You are not in that room, and it is not world-readable");
}

function noSuchEvent(): MatrixError {
  return notFound("There is no such event in that room, or you may not see it");
}
