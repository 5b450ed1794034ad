export { blockerOf, blocking, requireUnblocked, unblocking } from "./blocks.ts";
