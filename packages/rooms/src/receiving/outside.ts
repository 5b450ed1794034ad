import type { EncodedEvent, JsonObject, RoomVersion } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { stateKeyOfEvent } from "../graph/resolve.ts";
import { storeStrippedState } from "../state/stripped.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { someLocalMembers } from "./local-members.ts";

export interface OutsideMembership {
  readonly version: RoomVersion;
  /** An invite, a knock, or the end of either, for one of our users. */
  readonly event: EncodedEvent;
  /** Stripped state. */
  readonly preview?: JsonObject[];
}

/**
 * Shows one of our users how they stand in a room that this server is not in. Nothing can prove the event, so it
 * authorises no other. Says false, having stored nothing, if the server is in the room after all.
 */
export function noteOutsideMembership(
  tenant: Tenant,
  { version, event, preview }: OutsideMembership,
): Promise<boolean> {
  async function note(draft: RoomDraft): Promise<boolean> {
    if ((await someLocalMembers(draft)).length > 0) return false;
    if ((await draft.graph.eventsById([event.eventId])).size > 0) return true;
    const stored = await draft.store(event, { stateBefore: undefined, outcome: "unproven" });
    if (preview !== undefined) draft.statements.push(storeStrippedState(stored, preview));
    // With no extremities, no event of ours can be built on a state that holds an unproven one.
    const state = await draft.state.with([[stateKeyOfEvent(stored), stored.nid]]);
    await draft.publish(stored, { extremities: [], state });
    return true;
  }
  return writeRoom(tenant, event.roomId, note, { createAs: version });
}
