import { loadPusher } from "@insula/accounts/pushers";
import type { ServiceContext } from "@insula/http";
import { consumeLogs, handleJob, runJobs } from "@insula/tenants";
import { sendDigest } from "./digest.ts";
import { fanOut } from "./fan-out.ts";
import { serveGateway } from "./gateway.ts";
import { pusherJob } from "./queue.ts";

/** Waiting on a dead gateway costs only a socket, and must not keep a live one from its turn. */
const PUSHERS_AT_ONCE = 512;
/** A long wait for the next digest ends early if the user comes back. */
const LOOK_AGAIN_MS = 10 * 60_000;

export async function servePushers({ platform, tenants, egress }: ServiceContext): Promise<void> {
  const handler = handleJob(pusherJob, async ({ tenant, key, signal }) => {
    const pusher = await loadPusher(tenant, key);
    if (pusher === undefined) return undefined;
    const now = tenant.clock.now();
    if (pusher.waitUntil > now) return { payload: null, at: Math.min(pusher.waitUntil, now + LOOK_AGAIN_MS) };
    const at =
      pusher.address === null
        ? await serveGateway({ tenant, egress, signal }, pusher)
        : await sendDigest(tenant, pusher, pusher.address);
    return at === undefined ? undefined : { payload: null, at };
  });
  await runJobs(platform, tenants, [handler], PUSHERS_AT_ONCE);
  await consumeLogs(platform, tenants, { name: "push", workFor: fanOut });
}
