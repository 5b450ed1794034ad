export { ignoredUsers } from "./ignored-users.ts";
export { type InvitePolicy, invitePolicyOf } from "./invite-permission.ts";
export { type AccountData, getAccountData, readAccountData } from "./reading.ts";
export { directRooms, tagsByRoom } from "./room-labels.ts";
export { ACCOUNT_DATA_CHANGE, deleteAccountData, setAccountData, updateAccountData } from "./storage.ts";
export { getTags, SERVER_NOTICE_TAG, setTag } from "./tags.ts";
