export { upgradeRoom } from "./upgrade.ts";
