import {
  creatorsOf,
  type EventTemplate,
  type JsonObject,
  type RoomId,
  type RoomVersion,
  stringAt,
  type UserId,
} from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { aliasesIn, keepingAliases } from "../aliases/canonical.ts";
import { foundRoom } from "../creation/create.ts";
import { listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { appendState, appendStateIfAllowed } from "../sending/append-state.ts";
import { childOf } from "../spaces/children.ts";
import { type RoomState, stateOf } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { carriedLevels, withFullPower } from "./power-levels.ts";

export interface Upgrade {
  readonly old: Room;
  readonly userId: UserId;
  readonly version: RoomVersion;
  readonly additionalCreators: readonly UserId[];
  /** Ours, which will move to the new room. */
  readonly aliases: ReadonlySet<unknown>;
}

const CARRIED = [
  "m.room.server_acl",
  "m.room.encryption",
  "m.room.history_visibility",
  "m.room.guest_access",
  "m.room.name",
  "m.room.topic",
  "m.room.avatar",
];
/** A write holds up the tenant's others, so a long list of bans or children goes in parts. */
const BATCH = 100;
const MAX_REASON_LENGTH = 1000;

/** Makes the new room. It gets its join rule last, so that no one who is banned can slip in. */
export async function buildReplacement(tenant: Tenant, upgrade: Upgrade): Promise<RoomId> {
  const { old, userId: sender, version, aliases } = upgrade;
  const state = stateOf(tenant, old);
  const event = (type: string, content: JsonObject): EventTemplate => ({
    type,
    stateKey: "",
    sender,
    content,
  });
  const creators = version.privilegedCreators ? [sender, ...upgrade.additionalCreators] : [sender];
  const create = await state.get("m.room.create");
  const levels = carriedLevels(
    await state.content("m.room.power_levels"),
    { version: old.version, creators: create ? creatorsOf(create, old.version) : [] },
    { version, creators },
  );
  const advertised = keepingAliases((await state.content("m.room.canonical_alias")) ?? {}, (alias) =>
    aliases.has(alias),
  );

  const copy = async (draft: RoomDraft, types: readonly string[]): Promise<void> => {
    const events = await state.getMany(types.map((type) => [type, ""]));
    for (const { pdu } of events) await draft.append(event(pdu.type, pdu.content));
  };
  const founding = { version, creator: sender, content: await createContent(tenant, state, upgrade) };
  const roomId = await foundRoom(tenant, founding, async (draft) => {
    const meanwhile = version.privilegedCreators ? levels : withFullPower(levels, sender);
    await draft.append(event("m.room.power_levels", meanwhile));
    await copy(draft, CARRIED);
    if (aliasesIn(advertised).length > 0) await draft.append(event("m.room.canonical_alias", advertised));
  });

  const nids = await bansAndChildren(tenant, old, creators);
  for (let start = 0; start < nids.length; start += BATCH) {
    const events = await listEvents(tenant, nids.slice(start, start + BATCH));
    await writeRoom(tenant, roomId, async (draft) => {
      for (const stored of events) await restate(draft, stored, sender);
    });
  }
  await writeRoom(tenant, roomId, async (draft) => {
    await copy(draft, ["m.room.join_rules"]);
    await appendState(draft, event("m.room.power_levels", levels));
  });
  return roomId;
}

async function createContent(tenant: Tenant, state: RoomState, upgrade: Upgrade): Promise<JsonObject> {
  const { old, version, additionalCreators } = upgrade;
  const before = await state.content("m.room.create");
  const [last] = version.roomIdFromCreateEvent ? [] : await listEvents(tenant, old.extremities);
  const namesCreators = version.privilegedCreators && additionalCreators.length > 0;
  return {
    predecessor: { room_id: old.roomId, event_id: last?.eventId },
    type: before?.type,
    "m.federate": before?.["m.federate"],
    additional_creators: namesCreators ? [...new Set(additionalCreators)] : undefined,
  };
}

async function bansAndChildren(tenant: Tenant, room: Room, creators: readonly UserId[]): Promise<number[]> {
  const rows = await tenant.db.rows(sql<{ event_nid: number }>`
    SELECT event_nid FROM room_state
    WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND to_position IS NULL
      AND (type = 'm.space.child' OR (membership = 'ban' AND server IS NOT NULL AND state_key <> ALL (${creators}::text[])))
    ORDER BY from_position`);
  return rows.map(({ event_nid }) => event_nid);
}

/** One event that no longer fits, or that the new version refuses, must not stop the upgrade. */
async function restate(draft: RoomDraft, { pdu }: StoredEvent, sender: UserId): Promise<void> {
  const { type, state_key: stateKey, content } = pdu;
  if (type === "m.room.member") {
    const reason = stringAt(content, "reason")?.slice(0, MAX_REASON_LENGTH).toWellFormed();
    await draft.append({ type, stateKey, sender, content: { membership: "ban", reason } });
  } else if (childOf(pdu) !== undefined) {
    await appendStateIfAllowed(draft, { type, stateKey, sender, content });
  }
}
