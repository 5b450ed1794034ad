export { inviteUser, requireInvitable } from "./invite.ts";
export { joinRoom, knockOnRoom } from "./join.ts";
export { forgetRoom, leaveRoom } from "./leave.ts";
export { banUser, kickUser, unbanUser } from "./moderation.ts";
export { showProfile } from "./profile.ts";
export { removeGuestsJob } from "./remove-guests.ts";
export { authoriserOfJoin } from "./restricted.ts";
