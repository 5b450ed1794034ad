export { deviceListsBetween, type DeviceLists } from "./changes.ts";
