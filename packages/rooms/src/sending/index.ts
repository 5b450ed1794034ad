export { prepareAppend, sendMessage, sendState } from "./send.ts";
