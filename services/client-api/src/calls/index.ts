import { delayedEventEndpoints } from "./delayed-events/endpoints.ts";
import { sendDueEventsHandler } from "./delayed-events/sending.ts";
import { rtcTransports, turnServer } from "./servers.ts";

export const endpoints = [turnServer, rtcTransports, ...delayedEventEndpoints];
export const jobs = [sendDueEventsHandler];
