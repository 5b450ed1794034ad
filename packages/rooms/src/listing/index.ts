export { readBumps } from "./bumps.ts";
export { isBumping } from "./columns.ts";
export { type ListedRoom, loadListedRooms } from "./entries.ts";
