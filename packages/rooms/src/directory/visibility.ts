import { forbidden, notFound, type RoomId, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { isCurator } from "../aliases/curator.ts";
import { findRoom, type Room } from "../room.ts";
import { writeRoom } from "../write/writer.ts";
import { deleteEntry, insertEntry, isPublished } from "./entry.ts";

type Visibility = "public" | "private";

export async function visibilityOf(tenant: Tenant, roomId: RoomId): Promise<Visibility> {
  return (await isPublished(tenant, await requireRoom(tenant, roomId))) ? "public" : "private";
}

export async function setVisibility(
  tenant: Tenant,
  userId: UserId,
  roomId: RoomId,
  visibility: Visibility,
): Promise<void> {
  await requireRoom(tenant, roomId);
  await writeRoom(tenant, roomId, async (draft) => {
    if (!(await isCurator(draft, userId))) {
      throw forbidden("Only someone who may set a room's canonical alias may publish or hide it");
    }
    const { room, state } = draft;
    draft.statements.push(visibility === "public" ? await insertEntry(room, state) : deleteEntry(room));
  });
}

/** For the directory of one of an application service's networks, which is the service's to fill. */
export async function setNetworkVisibility(
  tenant: Tenant,
  network: string,
  roomId: RoomId,
  visibility: Visibility,
): Promise<void> {
  await requireRoom(tenant, roomId);
  await writeRoom(tenant, roomId, async ({ room, state, statements }) => {
    statements.push(
      visibility === "public" ? await insertEntry(room, state, network) : deleteEntry(room, network),
    );
  });
}

async function requireRoom(tenant: Tenant, roomId: RoomId): Promise<Room> {
  const room = await findRoom(tenant, roomId);
  if (room === undefined) throw notFound("This server does not know that room");
  return room;
}
