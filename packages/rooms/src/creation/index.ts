export { createRoom } from "./create.ts";
export { RoomRequest } from "./request.ts";
