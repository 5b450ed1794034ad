import { gauge } from "@insula/runtime";

const wokenRequests = gauge("sync_woken_requests", "Long-polls that have news, and are queued to read it");

const PER_TURN = 100;

const queue: (() => void)[] = [];
let resumed = 0;

/**
 * One message can wake thousands of long-polls. Each awaits this before it reads, so that only some do so in each
 * turn of the event loop, and other requests are heard in between.
 */
export function paced(): Promise<void> | undefined {
  if (resumed === 0) setImmediate(nextTurn);
  if (resumed++ < PER_TURN) return undefined;
  wokenRequests.inc();
  return new Promise((resume) => queue.push(resume));
}

function nextTurn(): void {
  const batch = queue.splice(0, PER_TURN);
  resumed = batch.length;
  if (resumed === 0) return;
  wokenRequests.dec(resumed);
  setImmediate(nextTurn);
  for (const resume of batch) resume();
}
