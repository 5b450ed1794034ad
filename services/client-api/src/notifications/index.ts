import type { Endpoint } from "@insula/http";
import { getNotifications } from "./list.ts";
import { getPushers, postPusher } from "./pushers.ts";
import { unsubscribe } from "./unsubscribe.ts";

export const endpoints: readonly Endpoint[] = [getNotifications, getPushers, postPusher, ...unsubscribe];
