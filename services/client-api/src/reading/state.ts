import { CLIENT_ORIGINAL, endpoint } from "@insula/http";
import { notFound, objectAt, RoomId } from "@insula/protocol";
import { listEvents, NOW, stateEventAt, stateOf, type StoredEvent } from "@insula/rooms";
import { z } from "zod";
import { readRoom, readWholeRoom, type RoomReader } from "./reader.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomidstate */
export const allState = endpoint({
  method: "GET",
  path: "/rooms/:roomId/state",
  under: CLIENT_ORIGINAL,
  auth: "userOrGuest",
  params: z.object({ roomId: RoomId }),
  async handle(call) {
    const reader = await readWholeRoom(call, call.params.roomId);
    return reader.present(await reader.stateAt(reader.readsUpTo));
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomidstateeventtypestatekey */
export const oneState = endpoint({
  method: "GET",
  path: "/rooms/:roomId/state/:eventType{/:stateKey}",
  under: CLIENT_ORIGINAL,
  auth: "userOrGuest",
  params: z.object({ roomId: RoomId, eventType: z.string(), stateKey: z.string().default("") }),
  query: z.object({ format: z.enum(["content", "event"]).default("content") }),
  async handle(call) {
    const { roomId, eventType, stateKey } = call.params;
    const reader = await readRoom(call, roomId);
    let event = await latestState(reader, eventType, stateKey);
    if (event === undefined && eventType === "m.room.member" && reader.room.isPartial) {
      event = await latestState(await readWholeRoom(call, roomId), eventType, stateKey);
    }
    if (event === undefined) throw notFound("The room has no state with that type and key");
    const formatted = await reader.presentOne(event);
    return call.query.format === "event" ? formatted : { ...objectAt(formatted, "content") };
  },
});

async function latestState(
  reader: RoomReader,
  type: string,
  stateKey: string,
): Promise<StoredEvent | undefined> {
  const { tenant, room, readsUpTo } = reader;
  if (readsUpTo === NOW) return stateOf(tenant, room).get(type, stateKey);
  return (await listEvents(tenant, await stateEventAt(tenant, room, readsUpTo, [type, stateKey])))[0];
}
