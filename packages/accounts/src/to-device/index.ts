export { acknowledgeInbox, readInbox } from "./inbox.ts";
export { sendToDevices, wasSentToDevices } from "./send.ts";
