export { listUploads, mediaInfo, UploadOrder, uploaderStatistics, UploaderOrder } from "./admin/listing.ts";
export { protect, quarantine, quarantineUploads, unquarantine } from "./admin/quarantine.ts";
export { mediaInRoom } from "./admin/references.ts";
export { avatarCall, fetchAvatar } from "./avatars.ts";
export { findPending, reserveId, takePending } from "./pending.ts";
export {
  findMedia,
  MediaId,
  type MediaKey,
  type MediaRecord,
  mxcOf,
  newMediaKey,
  noteUse,
} from "./records.ts";
export { removalJobs } from "./removal/jobs.ts";
export { purgeRemoteCache, removeFiles, removeRecord, removeUnusedUploads } from "./removal/remove.ts";
export { checkStorage, openStorage } from "./storage/open.ts";
export type { ByteRange, Storage } from "./storage/storage.ts";
export { type NewMedia, storeMedia } from "./store.ts";
export { requireQuota } from "./usage.ts";
