import { keyEndpoints } from "./keys.ts";
import { versionEndpoints } from "./versions.ts";

export const endpoints = [...versionEndpoints, ...keyEndpoints];
