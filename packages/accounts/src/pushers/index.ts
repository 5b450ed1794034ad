export {
  deletePusher,
  listPushers,
  loadPusher,
  type Pusher,
  PUSHER_CHANGE,
  pusherIdOf,
  setPusher,
} from "./pushers.ts";
export { isUnsubscribeLink, UNSUBSCRIBE_PATH, unsubscribeUrl } from "./unsubscribe.ts";
