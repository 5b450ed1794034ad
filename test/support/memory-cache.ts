// For unit tests of packages that do not depend on the cache themselves.
export { createMemoryCache } from "../../packages/cache/src/index.ts";
