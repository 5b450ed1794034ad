// An administrator has no power in a room but that of this server's users: the rules judge these events like any other.
import { invalidParam, MatrixError, objectAt, type RoomId, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { inviteUser } from "../membership/invite.ts";
import { joinRoom } from "../membership/join.ts";
import type { OwnChange } from "../membership/member-event.ts";
import { someLocalMembers } from "../receiving/local-members.ts";
import { findState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";

const LEVELS = "m.room.power_levels";

/** Has one of our users join. If the room wants an invite, `inviter` sends one. */
export async function joinByForce(tenant: Tenant, change: OwnChange, inviter: UserId): Promise<void> {
  const { roomId, userId } = change;
  try {
    await joinRoom(tenant, change);
  } catch (error) {
    if (!(error instanceof MatrixError) || error.errcode !== "M_FORBIDDEN") throw error;
    if ((await (await findState(tenant, roomId))?.membership(inviter)) !== "join") throw error;
    await inviteUser(tenant, { roomId, sender: inviter, target: userId });
    await joinRoom(tenant, change);
  }
}

/** Has our most powerful member raise `target` to their own level, and invite them unless the room is public. */
export async function makeRoomAdmin(tenant: Tenant, roomId: RoomId, target: UserId): Promise<void> {
  const inviter = await writeRoom(tenant, roomId, async (draft) => {
    const sender = await raise(draft, target);
    const membership = await draft.state.membership(target);
    const isPublic = (await draft.state.content("m.room.join_rules"))?.join_rule === "public";
    return isPublic || membership === "join" || membership === "invite" ? undefined : sender;
  });
  if (inviter !== undefined) await inviteUser(tenant, { roomId, sender: inviter, target });
}

async function raise(draft: RoomDraft, target: UserId): Promise<UserId> {
  const levels = await draft.state.powerLevels();
  const needed = levels.event(LEVELS, true);
  const candidates = [...levels.listedUsers(), ...(await someLocalMembers(draft))]
    .filter((userId) => draft.tenant.owns(userId) && levels.user(userId) >= needed)
    .toSorted((a, b) => Math.sign(levels.user(b) - levels.user(a)) || 0);
  const members = await draft.state.getMany(candidates.map((userId) => ["m.room.member", userId]));
  const sender = members.find(({ pdu }) => pdu.content.membership === "join")?.pdu.sender;
  if (sender === undefined)
    throw invalidParam("None of this server's users in the room may change its power levels");

  // A creator's level is beyond any that can be given.
  const level = Number.isFinite(levels.user(sender)) ? levels.user(sender) : Math.max(100, needed);
  if (levels.user(target) >= level) return sender;
  const current = await draft.state.content(LEVELS);
  // Without power levels, the room's creator has theirs only until some are set.
  const others = current === undefined && Number.isFinite(levels.user(sender)) ? { [sender]: level } : {};
  const content = { ...current, users: { ...others, ...objectAt(current, "users"), [target]: level } };
  await draft.append({ type: LEVELS, stateKey: "", sender, content });
  return sender;
}
