export { readSubscriptionUpdates, UpdatesToken } from "./updates.ts";
export { THREAD_SUBSCRIPTION_CHANGE } from "./subscribers.ts";
export { findSubscription, subscribe, unsubscribe } from "./subscriptions.ts";
