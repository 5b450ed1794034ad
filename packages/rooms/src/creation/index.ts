export { createRoom } from "./create.ts";
export { retryInviteJob } from "./remote-invites.ts";
export { RoomRequest } from "./request.ts";
