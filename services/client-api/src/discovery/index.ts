import { capabilities } from "./capabilities.ts";
import { versions } from "./versions.ts";
import { wellKnownClient, wellKnownServer, wellKnownSupport } from "./well-known.ts";

export const endpoints = [versions, wellKnownClient, wellKnownServer, wellKnownSupport, capabilities];
