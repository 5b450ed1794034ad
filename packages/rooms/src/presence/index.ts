export { noteActivity, noteSync, setPresence, setRemotePresence } from "./activity.ts";
export { getPresence, type PresenceEvent, presenceOf, readPresence } from "./reading.ts";
export { MAX_STATUS_BYTES, PRESENCE_CHANGE, PresenceState } from "./records.ts";
export { presenceTimersHandler } from "./timers.ts";
