import type { Exchange, Reply, Requester } from "@insula/http";
import { MatrixError, type UserId } from "@insula/protocol";
import { PRESENCE_CHANGE } from "@insula/rooms/presence";
import { counter } from "@insula/runtime";
import { perTenant, type Tenant } from "@insula/tenants";
import { RecentChanges } from "../following/recent-changes.ts";
import { admission, shed } from "./admission.ts";

const sharedSyncs = counter("sync_initial_shared_total", "Initial syncs that joined an identical one");

const MAX_PER_USER = 20;

interface Progress {
  /** Those of the clients that asked for it. */
  readonly hangUps: AbortSignal[];
  /** The feed's position, once it has left the queue. */
  beganAt?: number;
}

interface Build {
  readonly key: string;
  readonly progress: Progress;
  readonly reply: Promise<Reply>;
}

const buildsOf = perTenant(() => new Map<UserId, Set<Build>>());

/**
 * For any reply that is built from nothing. It waits its turn, is refused under overload, and is shared with the
 * device's retries. `asked` is all that the reply depends on besides the device, as JSON, maps and sets.
 */
export async function buildInitialSync(
  { tenant, requester, hangUp }: Pick<Exchange, "tenant" | "hangUp"> & { readonly requester: Requester },
  asked: unknown,
  build: () => Promise<Reply>,
): Promise<Reply> {
  const { userId, deviceId } = requester;
  const key = JSON.stringify([deviceId, asked], (_, value: unknown) =>
    value instanceof Map || value instanceof Set ? Array.from<unknown>(value) : value,
  );
  const builds = buildsOf(tenant).get(userId) ?? new Set<Build>();
  const same = [...builds].find((other) => other.key === key && isCurrent(tenant, userId, other.progress));
  if (same !== undefined) {
    sharedSyncs.inc();
    same.progress.hangUps.push(hangUp());
    return same.reply;
  }
  if (builds.size >= MAX_PER_USER) throw shed("user");

  const progress: Progress = { hangUps: [hangUp()] };
  const reply = admission.run(tenant, () => {
    if (progress.hangUps.every(({ aborted }) => aborted)) {
      throw new MatrixError(408, "M_UNKNOWN", "The client hung up while the request was queued");
    }
    progress.beganAt = tenant.feed.position;
    return build();
  });
  const entry = { key, progress, reply };
  buildsOf(tenant).set(userId, builds.add(entry));
  try {
    return await reply;
  } finally {
    builds.delete(entry);
    if (builds.size === 0) buildsOf(tenant).delete(userId);
  }
}

/** A retry may hear of newer messages one sync later, but not of the user's own joins, leaves or account data. */
function isCurrent(tenant: Tenant, userId: UserId, { beganAt }: Progress): boolean {
  if (beganAt === undefined) return true;
  const since = RecentChanges.between(tenant, beganAt, tenant.feed.position);
  return since?.ofUser(userId).every(({ kind }) => kind === PRESENCE_CHANGE) === true;
}
