export { authChainOfState, authClosure } from "./auth-chain.ts";
export { citedFirst } from "./order.ts";
