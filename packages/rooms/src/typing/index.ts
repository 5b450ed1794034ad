export { setTyping, typingTopic } from "./notices.ts";
export { readTyping } from "./reading.ts";
export { followTyping } from "./typists.ts";
