import { type Exchange, queryCount, type Requester } from "@insula/http";
import type { RoomId } from "@insula/protocol";
import { deferred, gauge } from "@insula/runtime";
import { releasedBy } from "../load/draining.ts";
import { fitHeapTo } from "../load/heap.ts";
import { paced } from "../load/pacing.ts";
import { followersOf } from "./followers.ts";
import { isStillAuthenticated } from "./sessions.ts";

const waitingRequests = gauge("sync_waiting_requests", "Long-polls that are waiting for news", ["api"]);

/** In milliseconds. It stays well below the time after which a process lets go of an idle tenant. */
export const Timeout = queryCount(5 * 60_000).default(0);

interface Poll<Answer> {
  /** For the gauge. */
  readonly api: string;
  readonly timeoutMs: number;
  readonly peeked?: RoomId;
  /** An answer that says nothing and leaves the client where it was. */
  readonly nothing: Answer;
  /** Reads on from an answer that had no news. */
  readonly read: (previous: Answer) => Promise<Answer>;
}

/** Reads until there is news, the time is up, the client has gone, or the process is stopping. */
export async function longPoll<Answer extends { readonly hasNews: boolean }>(
  { tenant, requester, hangUp }: Pick<Exchange, "tenant" | "hangUp"> & { readonly requester: Requester },
  { api, timeoutMs, peeked, nothing, read }: Poll<Answer>,
): Promise<Answer> {
  if (timeoutMs === 0 || tenant.stopping.aborted) return read(nothing);
  let woken = deferred();
  let isOver = false;
  const wake = (): void => woken.resolve();
  const release = (): void => {
    isOver = true;
    wake();
  };
  const subscription = followersOf(tenant).subscribe(requester.userId, wake, peeked);
  const timer = setTimeout(release, timeoutMs);
  const gone = hangUp();
  gone.addEventListener("abort", wake);
  fitHeapTo(releasedBy(tenant.stopping).add(release).size);
  try {
    let answer = nothing;
    while (!gone.aborted) {
      // It is armed before the read, so a change that the read is too early for still ends the wait.
      woken = deferred();
      await subscription.ready();
      if (!(await isStillAuthenticated(tenant, requester))) break;
      answer = await read(answer);
      if (answer.hasNews || isOver) break;
      waitingRequests.inc({ api });
      await woken.promise;
      waitingRequests.dec({ api });
      await paced();
    }
    return answer;
  } finally {
    clearTimeout(timer);
    releasedBy(tenant.stopping).delete(release);
    subscription.end();
  }
}
