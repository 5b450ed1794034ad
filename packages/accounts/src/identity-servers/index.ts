export { IDENTITY_V2, identityCall, IdentityServer, isOwnIdentityServer } from "./client.ts";
export { Credentials, findBoundUser, isKeyValid, storeInvitation } from "./invitations.ts";
export { BindRequest, bindThreepid, unbindAll, unbindHandler, unbindThreepid } from "./publishing.ts";
