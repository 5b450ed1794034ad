export { addAlias, listAliases, removeAlias } from "./operations.ts";
export { locateRoom, resolveAlias } from "./resolve.ts";
export { localAlias } from "./storage.ts";
