import { MEDIA_ERASURE_JOB } from "@insula/accounts";
import { UserId } from "@insula/protocol";
import { handleJob, type JobHandler, MEDIA_EXPIRY_JOB } from "@insula/tenants";
import type { Storage } from "../storage/storage.ts";
import { expireCache, expireUploads } from "./expiry.ts";
import { ABANDON_JOB, DISCARD_JOB, removeUploadsOf } from "./remove.ts";

const DELETES_AT_ONCE = 16;

export function removalJobs(storage: Storage): JobHandler[] {
  return [
    handleJob(DISCARD_JOB, async ({ tenant, payload: objects, signal }) => {
      for (let next = 0; next < objects.length; next += DELETES_AT_ONCE) {
        signal.throwIfAborted();
        const some = objects.slice(next, next + DELETES_AT_ONCE);
        await Promise.all(some.map((object) => storage.delete({ tenantId: tenant.id, object })));
      }
    }),
    handleJob(ABANDON_JOB, ({ tenant, key }) => storage.abandon({ tenantId: tenant.id, object: key })),
    handleJob(MEDIA_ERASURE_JOB, ({ tenant, key }) => removeUploadsOf(tenant, UserId.parse(key))),
    handleJob(MEDIA_EXPIRY_JOB, async ({ tenant, key }) => {
      const at = await (key === "cache" ? expireCache(tenant) : expireUploads(tenant));
      return at === undefined ? undefined : { payload: null, at };
    }),
  ];
}
