import {
  authorise,
  buildEvent,
  type EncodedEvent,
  invalidParam,
  type JsonObject,
  RoomId,
  type RoomVersion,
  type UserId,
} from "@insula/protocol";
import { randomString } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import type { RoomDraft } from "./draft.ts";
import { writeRoom } from "./writer.ts";

export interface Founding {
  readonly version: RoomVersion;
  readonly creator: UserId;
  /** Of the create event. Its version and creator are set here. */
  readonly content: JsonObject;
}

/** Creates a room, with whatever `furnish` appends after its create event, in one transaction. */
export async function writeNewRoom(
  tenant: Tenant,
  founding: Founding,
  furnish: (draft: RoomDraft) => Promise<void>,
): Promise<RoomId> {
  // Where the room id is the create event's hash, two rooms made alike in the same millisecond would share it.
  for (let timestamp = tenant.clock.now(); ; timestamp++) {
    const create = buildCreateEvent(tenant, founding, timestamp);
    const found = async (draft: RoomDraft): Promise<boolean> => {
      if (draft.room.extremities.length > 0) return false;
      await draft.appendBuilt(create);
      await furnish(draft);
      return true;
    };
    if (await writeRoom(tenant, create.roomId, found, { createAs: founding.version })) return create.roomId;
  }
}

function buildCreateEvent(
  tenant: Tenant,
  { version, creator, content }: Founding,
  timestamp: number,
): EncodedEvent {
  const { serverName, signingKey: key } = tenant;
  const create = buildEvent({
    version,
    roomId: version.roomIdFromCreateEvent ? undefined : RoomId.parse(`!${randomString(18)}:${serverName}`),
    template: {
      type: "m.room.create",
      stateKey: "",
      sender: creator,
      content: {
        ...content,
        room_version: version.id,
        creator: version.creatorInContent ? creator : undefined,
      },
    },
    prevEvents: [],
    authEvents: [],
    timestamp,
    serverName,
    key,
    randomId: randomString(24),
  });
  const refusal = authorise(create, () => undefined, version);
  if (refusal !== undefined) throw invalidParam(refusal.reason);
  return create;
}
