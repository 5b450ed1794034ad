import {
  type EventTemplate,
  MatrixError,
  requireRoomVersion,
  type RoomId,
  type UserId,
} from "@insula/protocol";
import type { Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { checkFirstCanonicalAlias } from "../aliases/canonical.ts";
import { insertAlias, isAliasTaken, localAlias } from "../aliases/storage.ts";
import { insertEntry } from "../directory/entry.ts";
import { requireFederating, requireInvitable } from "../membership/invite.ts";
import { type ImposedChange, memberEvent, withProfile } from "../membership/member-event.ts";
import { checkMemberEvent } from "../membership/member-state.ts";
import { keepingProfile } from "../membership/profile.ts";
import { checkStateContent } from "../sending/state-content.ts";
import { carryOverSettings } from "../upgrades/personal-settings.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeNewRoom } from "../write/new-room.ts";
import { createContent, eventsAfterJoin, type Plan } from "./plan.ts";
import { promiseInvite, sendInvite } from "./remote-invites.ts";
import type { RoomRequest } from "./request.ts";

type Invite = Omit<ImposedChange, "roomId">;

/**
 * The room, its alias, its place in the directory and its local invites are stored together or not at all.
 * Other servers hear of their invites afterwards, and one that refuses does not undo the room.
 */
export async function createRoom(
  tenant: Tenant,
  creator: UserId,
  request: RoomRequest,
  alongside?: (roomId: RoomId) => readonly Statement[],
): Promise<RoomId> {
  const version = requireRoomVersion(request.room_version ?? tenant.settings.default_room_version);
  const alias =
    request.room_alias_name === undefined ? undefined : localAlias(tenant, request.room_alias_name);
  const plan: Plan = { request, creator, version, alias };
  const { events, remoteInvites } = await prepare(tenant, eventsAfterJoin(plan));

  async function furnish(draft: RoomDraft): Promise<void> {
    for (const event of events) {
      if (event.type === "m.room.canonical_alias") checkFirstCanonicalAlias(event.content, alias);
      await checkStateContent(draft, event);
      await draft.append(event);
    }
    for (const { sender, target, content = {} } of remoteInvites) {
      await requireFederating(draft);
      await draft.build(memberEvent(sender, target, content));
      draft.statements.push(promiseInvite(tenant, { roomId: draft.room.roomId, sender, target, content }));
    }
    if (alias !== undefined) draft.statements.push(insertAlias(alias, draft.room.roomId, creator));
    if (request.visibility === "public") draft.statements.push(await insertEntry(draft.room, draft.state));
    for (const statement of alongside?.(draft.room.roomId) ?? []) draft.statements.push(statement);
  }

  const founding = { version, creator, content: createContent(plan) };
  const roomId = await foundRoom(tenant, founding, furnish).catch((error: unknown) => {
    if (isAliasTaken(error)) throw new MatrixError(400, "M_ROOM_IN_USE", `The alias ${alias} is taken`);
    if (!(error instanceof MatrixError && error.errcode === "M_FORBIDDEN")) throw error;
    throw new MatrixError(400, "M_INVALID_ROOM_STATE", error.message);
  });
  if (founding.content.predecessor !== undefined) await carryOverSettings(tenant, creator, roomId);
  const refusals = await Promise.all(
    remoteInvites.map((invite) => sendInvite(tenant, { ...invite, roomId })),
  );
  const refusal = refusals.find((each) => each !== undefined);
  if (refusal !== undefined) throw refusal;
  return roomId;
}

/** Makes a room, and joins its creator to it before `furnish` runs. */
export function foundRoom(...[tenant, founding, furnish]: Parameters<typeof writeNewRoom>): Promise<RoomId> {
  const { creator } = founding;
  return keepingProfile(tenant, creator, () =>
    writeNewRoom(tenant, founding, async (draft) => {
      const content = await withProfile(tenant, creator, { membership: "join" });
      await draft.append(memberEvent(creator, creator, content));
      await furnish(draft);
    }),
  );
}

/** Gives member events what the membership endpoints would, and sets aside those that need another server. */
async function prepare(
  tenant: Tenant,
  planned: readonly EventTemplate[],
): Promise<{ events: EventTemplate[]; remoteInvites: Invite[] }> {
  const events: EventTemplate[] = [];
  const remoteInvites: Invite[] = [];
  for (const event of planned) {
    if (event.type !== "m.room.member") {
      events.push(event);
      continue;
    }
    const { sender, target, membership, content } = await checkMemberEvent(tenant, event);
    if (membership !== "invite") {
      events.push(memberEvent(sender, target, content));
    } else if (tenant.owns(target)) {
      await requireInvitable(tenant, target, sender);
      events.push(memberEvent(sender, target, await withProfile(tenant, target, content)));
    } else {
      remoteInvites.push({ sender, target, content });
    }
  }
  return { events, remoteInvites };
}
