export { CrossSigningUpload, uploadCrossSigningKeys } from "./cross-signing.ts";
export { dehydrateDevice, requireDehydratedDevice } from "./dehydration.ts";
export { claimKeys, keyCounts, keyCountsOf } from "./one-time-keys.ts";
export { type KeyQuery, keyQueryReply, type PublishedKeys, publishedKeys } from "./published.ts";
export { uploadSignatures } from "./signatures.ts";
export { KeyUpload, uploadKeys } from "./upload.ts";
export { claimRemoteKeys, keyClaimCall, keyQueryCall, MAX_KEY_WAIT_MS, queryRemoteKeys } from "./remote.ts";
