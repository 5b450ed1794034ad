// MSC4308
import { readSubscriptionUpdates, THREAD_SUBSCRIPTION_CHANGE } from "@insula/rooms/thread-subscriptions";
import { type ExtensionReading, type Part, windowFor } from "./extension.ts";

const NAME = "io.element.msc4308.thread_subscriptions";

export async function threadSubscriptions(reading: ExtensionReading): Promise<Part | undefined> {
  const { tenant, viewer, request, liveAfter = 0 } = reading;
  const window = await windowFor(reading, NAME);
  if (window === undefined) return undefined;
  const { since: after = 0, upTo, known } = window;
  if (known?.own.every(({ kind }) => kind !== THREAD_SUBSCRIPTION_CHANGE))
    return { content: {}, hasNews: false };

  const { updates, next, isEmpty } = await readSubscriptionUpdates(tenant, viewer.userId, {
    after,
    upTo,
    limit: request.extensions[NAME]?.limit,
    // The client pages back to its `pos`, but it missed what came earlier if the extension was off.
    pinsEnd: after < liveAfter,
  });
  return { content: { ...updates, prev_batch: next }, hasNews: !isEmpty };
}
