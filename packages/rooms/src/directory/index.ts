export { browseDirectory } from "./remote.ts";
export { listPublicRooms } from "./public-rooms.ts";
export { DirectoryQuery } from "./query.ts";
export { setNetworkVisibility, setVisibility, visibilityOf } from "./visibility.ts";
