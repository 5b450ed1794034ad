import { CLIENT, CLIENT_ORIGINAL } from "@insula/http";
import { context, jumpToDate } from "./context.ts";
import { joinedMembers, joinedRooms, members } from "./members.ts";
import { messages, oneEvent } from "./messages.ts";
import { readRoom } from "./reader.ts";
import { allState, oneState } from "./state.ts";

const asMember = { auth: "userOrGuest", open: readRoom } as const;

export const endpoints = [
  allState,
  oneState,
  members,
  joinedMembers,
  joinedRooms,
  messages({ ...asMember, under: CLIENT_ORIGINAL }),
  oneEvent,
  context({ ...asMember, under: CLIENT }),
  jumpToDate,
];
