import { backfill, jumpToDate, missingEvents, oneEvent } from "./events.ts";
import { eventAuth, state, stateIds } from "./state.ts";

export const endpoints = [oneEvent, backfill, missingEvents, jumpToDate, state, stateIds, eventAuth];
