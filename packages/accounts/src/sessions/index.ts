export { createSession, type NewSession, type Session } from "./create.ts";
export { endAllSessions } from "./end.ts";
export { refreshSession } from "./refresh.ts";
export { issueShortToken, openIdTokenOwner, redeemShortToken, shortTokenOwner } from "./short-tokens.ts";
export { findSignedInUser, findTokenOwner } from "./tokens.ts";
