export { askToProvide, pingCall, protocolsCall, provideCall, thirdPartyCall } from "./calls.ts";
export { isReserved, requireCovered, requireCreatable, requireUnreserved } from "./namespaces.ts";
export { findOrProvideUser, findUserOrSender } from "./users.ts";
