export { fallbackPages as endpoints } from "./fallback.ts";
export { AuthData, requireInteractiveAuth } from "./require.ts";
