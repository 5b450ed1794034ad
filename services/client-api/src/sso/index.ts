import { callbackPages } from "./callback.ts";
import { handOverPages } from "./hand-over.ts";
import { redirects } from "./redirect.ts";

export const endpoints = [...redirects, ...callbackPages, ...handOverPages];
