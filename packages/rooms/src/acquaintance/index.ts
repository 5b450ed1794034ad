export { joinedRoom, mutualRooms, sharesRoom } from "./shared-rooms.ts";
