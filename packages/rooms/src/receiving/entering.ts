import {
  authorise,
  depthOf,
  type EncodedEvent,
  type EventId,
  forbidden,
  prevEventIds,
  type RoomVersion,
  type ServerName,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { openGap } from "../backfill/gaps.ts";
import { coverUpToJoin } from "../backfill/past-state.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { abandonPartialState } from "../partial-state/completion.ts";
import { beginPartialState, type Omission, resumeCompletion } from "../partial-state/joins.ts";
import { withAssumedMembers } from "../partial-state/provisional.ts";
import type { RoomState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { someLocalMembers } from "./local-members.ts";
import { stateFromIds, storeOutliers } from "./outliers.ts";
import { judge, placeLive } from "./place.ts";

/** What `send_join` gave, with every signature checked. */
export interface Admission {
  readonly version: RoomVersion;
  readonly join: EncodedEvent;
  readonly state: readonly EncodedEvent[];
  readonly authChain: readonly EncodedEvent[];
}

/** The first step into a room that one of our users has joined through another server. */
export async function storeAdmission(tenant: Tenant, admission: Admission): Promise<void> {
  const { version, join, state, authChain } = admission;
  const create = state.find(({ pdu }) => pdu.type === "m.room.create" && pdu.state_key === "");
  if (create === undefined || authorise(create, () => undefined, version) !== undefined) {
    throw forbidden("The room's state has no valid create event");
  }
  if ((create.pdu.content.room_version ?? "1") !== version.id) {
    throw forbidden("The room is not of the version that its server named");
  }
  await writeRoom(tenant, join.roomId, (draft) => found(draft, create, version), { createAs: version });
  const rest = [...authChain, ...state].filter(({ pdu }) => pdu.type !== "m.room.create");
  await storeOutliers(tenant, join.roomId, rest);
}

/** The second step. Throws if the join does not hold. */
export function enterRoom(tenant: Tenant, join: EncodedEvent, stateIds: readonly EventId[]): Promise<void> {
  return writeRoom(tenant, join.roomId, async (draft) => {
    await admit(draft, join, await stateFromIds(draft, stateIds));
  });
}

/**
 * The second step, with a state that lacks members. Says false, having done nothing, if we hold state of the room
 * already: that would be lost, or resolved against one that is not whole.
 */
export function enterRoomInPart(
  tenant: Tenant,
  join: EncodedEvent,
  stateIds: readonly EventId[],
  omission: Omission,
): Promise<boolean> {
  return writeRoom(tenant, join.roomId, async (draft) => {
    if (!(await isUnknownRoom(draft.state, join.pdu.sender))) return false;
    const given = await stateFromIds(draft, stateIds);
    const stateBefore = await withAssumedMembers(draft, given, join, new Set(omission.servers));
    beginPartialState(draft, await admit(draft, join, stateBefore), omission);
    return true;
  });
}

/**
 * The second step, in a room whose state is partial, for a join that follows events that we hold. It needs no state
 * from anyone, and is judged again with the rest. Says false, having done nothing, if the join is not of that kind.
 */
export function followOnInRoom(tenant: Tenant, join: EncodedEvent, through: ServerName): Promise<boolean> {
  return writeRoom(tenant, join.roomId, async (draft) => {
    if (!draft.room.isPartial || draft.room.extremities.length === 0) return false;
    const isResident = (await someLocalMembers(draft)).length > 0;
    const result = await placeLive(draft, join);
    if (result.outcome === "missing") return false;
    if (result.outcome !== "accepted") throw forbidden(result.refusal?.reason ?? "The join was refused");
    if (!isResident) await resumeCompletion(draft, through);
    return true;
  });
}

/** Whether all that we know of a room is, at most, how this user stands outside it. */
export async function isUnknownRoom(state: RoomState, userId: string): Promise<boolean> {
  if ((await state.get("m.room.create")) !== undefined) return false;
  const own = await state.get("m.room.member", userId);
  return (await state.nids()).every((nid) => nid === own?.nid);
}

async function found(draft: RoomDraft, create: EncodedEvent, version: RoomVersion): Promise<void> {
  const existing = await draft.state.get("m.room.create");
  if (existing?.eventId === create.eventId) return;
  if (existing !== undefined) throw forbidden("The room's create event is not the one that we know");
  // Until now the version rested on the word of whoever sent an invite.
  draft.adoptVersion(version);
  const known = (await draft.graph.eventsById([create.eventId])).get(create.eventId);
  await draft.store(create, { stateBefore: undefined, known });
}

async function admit(draft: RoomDraft, join: EncodedEvent, stateBefore: RoomState): Promise<StoredEvent> {
  const isResident = (await someLocalMembers(draft)).length > 0;
  const result = isResident
    ? await placeLive(draft, join, { stateBefore })
    : await judge(draft, join, { stateBefore });
  if (result.outcome === "missing") throw forbidden("The room's server left out the join's auth events");
  if (result.outcome !== "accepted") throw forbidden(result.refusal?.reason ?? "The join was refused");
  if (isResident && "event" in result) return result.event;

  // Whatever we knew of the room is stale, and is replaced rather than resolved against.
  if (draft.room.isPartial) await abandonPartialState(draft);
  const isFirst = (await draft.state.get("m.room.create")) === undefined;
  const prevs = await draft.graph.eventsById(prevEventIds(join.pdu));
  const edges = prevEventIds(join.pdu).filter((id) => prevs.get(id)?.stateBefore === undefined);
  await openGap(draft, { edges, joinDepth: depthOf(join.pdu) });
  const known = "event" in result ? result.event : result.known;
  const stored = await draft.store(join, { stateBefore, known });
  await draft.publish(stored, {
    extremities: [stored.nid],
    state: draft.stateUnder(stored.stateAfter ?? ""),
  });
  if (isFirst) await coverUpToJoin(draft, stored);
  return stored;
}
