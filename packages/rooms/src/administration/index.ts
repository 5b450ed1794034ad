export { joinByForce, makeRoomAdmin } from "./interventions.ts";
export { redactSome, roomsOnceEntered } from "./redact-user.ts";
export { localOccupants, withdrawListings } from "./shutdown.ts";
export { describeRoom, listRooms, roomLabels, RoomOrder } from "./summaries.ts";
