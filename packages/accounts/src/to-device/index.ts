export { acknowledgeInbox, readInbox } from "./inbox.ts";
export { sendToDevices } from "./send.ts";
