import { getMutualRooms, getMutualRoomsUnstable } from "./mutual-rooms.ts";
import { searchDirectory } from "./user-directory.ts";

export const endpoints = [searchDirectory, getMutualRooms, getMutualRoomsUnstable];
