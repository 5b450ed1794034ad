export { childRoomsOf } from "./child-rooms.ts";
export { hierarchyForServer } from "./for-server.ts";
export { spaceHierarchy } from "./hierarchy.ts";
export { summariseRoom } from "./room-summary.ts";
