export { START_TIMEOUT_MS, startDeployment } from "./deployment.ts";
export { eventually } from "./eventually.ts";
export { path } from "./http.ts";
export { useServer } from "./use-server.ts";
export { timelineOf } from "./user.ts";
export { useBrowser } from "./browser.ts";
