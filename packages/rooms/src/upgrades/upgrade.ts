// https://spec.matrix.org/v1.19/client-server-api/#room-upgrades
import {
  type EventTemplate,
  MatrixError,
  requireRoomVersion,
  type RoomId,
  type UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { aliasesIn, keepingAliases } from "../aliases/canonical.ts";
import { aliasesOf, moveAliases } from "../aliases/storage.ts";
import { deleteEntry, insertEntry, isPublished } from "../directory/entry.ts";
import { leaveRoom } from "../membership/leave.ts";
import { findRoom } from "../room.ts";
import { appendStateIfAllowed } from "../sending/append-state.ts";
import { awaitMembers } from "../partial-state/waiting.ts";
import { stateOf } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { carryOverSettings } from "./personal-settings.ts";
import { lockedLevels } from "./power-levels.ts";
import { buildReplacement, type Upgrade } from "./replacement.ts";

interface UpgradeRequest {
  readonly roomId: RoomId;
  readonly userId: UserId;
  readonly version: string;
  readonly additionalCreators?: readonly UserId[];
}

/** The old room changes in one write, once the new one is complete. Until then it goes on as it was. */
export async function upgradeRoom(tenant: Tenant, request: UpgradeRequest): Promise<RoomId> {
  const { roomId, userId, additionalCreators = [] } = request;
  const version = requireRoomVersion(request.version);
  // The new room takes over the bans.
  await awaitMembers(tenant, roomId);
  const old = await writeRoom(tenant, roomId, async (draft) => {
    await draft.build(tombstone(userId, roomId));
    return draft.room;
  });
  const aliases = new Set(await aliasesOf(tenant, roomId));
  const upgrade = { old, userId, version, additionalCreators, aliases };
  const replacement = await buildReplacement(tenant, upgrade);
  try {
    await writeRoom(tenant, roomId, (draft) => retire(draft, upgrade, replacement));
  } catch (error) {
    if (error instanceof MatrixError) await leaveRoom(tenant, { roomId: replacement, userId });
    throw error;
  }
  await carryOverSettings(tenant, userId, replacement);
  return replacement;
}

function tombstone(sender: UserId, replacement: RoomId): EventTemplate {
  const content = { body: "This room has been replaced", replacement_room: replacement };
  return { type: "m.room.tombstone", stateKey: "", sender, content };
}

async function retire(draft: RoomDraft, upgrade: Upgrade, replacementId: RoomId): Promise<void> {
  const { tenant } = draft;
  const { old, userId: sender, aliases } = upgrade;
  const tombstoneBefore = await stateOf(tenant, old).get("m.room.tombstone");
  if ((await draft.state.get("m.room.tombstone"))?.nid !== tombstoneBefore?.nid) {
    throw new MatrixError(400, "M_BAD_STATE", "The room was upgraded by another request meanwhile");
  }
  await draft.append(tombstone(sender, replacementId));

  draft.statements.push(moveAliases(old.roomId, replacementId));
  const replacement = (await isPublished(tenant, old)) ? await findRoom(tenant, replacementId) : undefined;
  if (replacement !== undefined) {
    draft.statements.push(deleteEntry(old), await insertEntry(replacement, stateOf(tenant, replacement)));
  }

  const advertised = (await draft.state.content("m.room.canonical_alias")) ?? {};
  if (aliasesIn(advertised).some((alias) => aliases.has(alias))) {
    const content = keepingAliases(advertised, (alias) => !aliases.has(alias));
    await appendStateIfAllowed(draft, { type: "m.room.canonical_alias", stateKey: "", sender, content });
  }
  const levels = await draft.state.content("m.room.power_levels");
  if (levels !== undefined) {
    const content = lockedLevels(levels, old.version);
    await appendStateIfAllowed(draft, { type: "m.room.power_levels", stateKey: "", sender, content });
  }
}
