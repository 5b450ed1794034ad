export { badgeOf, isInviteFor, listNotifications, type Notification, notificationsAmong } from "./listing.ts";
export { type Counts, MAIN_THREAD, type Unread } from "./tally.ts";
export { unreadIn } from "./unread.ts";
export { alertFor, readVerdicts } from "./verdict.ts";
