import { crossSigningEndpoints } from "./cross-signing.ts";
import { dehydrationEndpoints } from "./dehydration.ts";
import { keyEndpoints } from "./keys.ts";
import { sendToDevice } from "./to-device.ts";

export const endpoints = [...keyEndpoints, ...crossSigningEndpoints, sendToDevice, ...dehydrationEndpoints];
