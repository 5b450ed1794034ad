import { presenceTimersHandler } from "@insula/rooms/presence";
import { getStatus, putStatus } from "./presence.ts";
import { postReadMarkers, postReceipt } from "./receipts.ts";
import { putTyping } from "./typing.ts";

export const endpoints = [putTyping, postReceipt, postReadMarkers, getStatus, putStatus];
export const jobs = [presenceTimersHandler];
