import { authEventIds, type EncodedEvent, membershipOf } from "@insula/protocol";
import type { RoomDraft } from "../write/draft.ts";
import { checkAgainst } from "./checks.ts";
import { someLocalMembers } from "./local-members.ts";
import { placeLive } from "./place.ts";

/**
 * Once our last member has been kicked or banned, no server will give us what came before that. So such an event
 * is judged by the state that we have, provided that it ends the very membership that we know. Says whether it was.
 */
export async function placeExpulsion(draft: RoomDraft, event: EncodedEvent): Promise<boolean> {
  const membership = membershipOf(event);
  if (membership !== "leave" && membership !== "ban") return false;
  const [member, ...others] = await someLocalMembers(draft);
  if (member === undefined || member !== event.pdu.state_key || others.length > 0) return false;
  const current = await draft.state.get("m.room.member", member);
  if (current === undefined || !authEventIds(event.pdu).includes(current.eventId)) return false;
  if ((await checkAgainst(draft.state, event, draft.room.version)) !== undefined) return false;
  return (await placeLive(draft, event, { stateBefore: draft.state })).outcome === "accepted";
}
