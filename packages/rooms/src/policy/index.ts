export { approvedForSending } from "./opinions.ts";
