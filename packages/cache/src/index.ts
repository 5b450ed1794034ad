export type { Cache, TenantCache } from "./cache.ts";
export { createMemoryCache } from "./memory.ts";
export { connectRedisCache } from "./redis.ts";
