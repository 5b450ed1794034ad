export { searchedRooms } from "./scope.ts";
export { type Hit, SearchCursor, searchEvents } from "./search.ts";
