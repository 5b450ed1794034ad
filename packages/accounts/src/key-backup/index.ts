export {
  type BackedUpKey,
  deleteBackedUpKeys,
  type KeyData,
  type KeyText,
  readBackedUpKeys,
  storeBackedUpKeys,
} from "./keys.ts";
export { createBackup, deleteBackup, requireBackup, updateBackup } from "./versions.ts";
