import { background } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Platform, TenantDirectory } from "@insula/tenants";
import { markStorage } from "./media-storage.ts";

const POLL_MS = 3000;

/** For processes of the media service, which alone is sure to see the media. Settles tasks that lost their process. */
export function keepUp(platform: Platform, tenants: TenantDirectory): void {
  const { lifecycle, logger, store } = platform;
  const recovering = new Map<number, Promise<unknown>>();
  const marked = markStorage(platform).catch((err: unknown) =>
    logger.warn({ err }, "could not mark the media storage"),
  );
  lifecycle.onStop("the operator's upkeep", () => Promise.allSettled([marked, ...recovering.values()]));
  lifecycle.every(POLL_MS, "look for abandoned tasks", async () => {
    const running = await store.directory.rows(
      sql<{ tenant: number }>`SELECT tenant FROM operator_tasks WHERE state = 'running'`,
    );
    for (const { tenant } of running) {
      if (recovering.has(tenant)) continue;
      const { recoverTask } = await import("./tasks/running.ts");
      const recovery = recoverTask({ platform, tenants, actor: "Insula" }, tenant).finally(() =>
        recovering.delete(tenant),
      );
      recovering.set(tenant, recovery);
      background(logger, "settle an abandoned task", recovery);
    }
  });
}

/** For a server whose cache is in its own memory, where a command that deletes a tenant cannot reach. */
export async function forgetDeletedTenants({ store, cache, clock }: Platform): Promise<void> {
  const deleted = await store.directory.rows(sql<{ tenant: number }>`
    SELECT tenant FROM operator_tasks WHERE kind = 'delete' AND ended_at > ${clock.now() - 60_000}`);
  for (const { tenant } of deleted) await cache.scoped(String(tenant)).clear();
}
