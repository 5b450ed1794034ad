export { markRead, type ReadMarker } from "./marking.ts";
export { readReceiptsOn } from "./on-events.ts";
export { readReceipts, receiptEvent } from "./reading.ts";
export {
  isReceiptChange,
  PRIVATE_RECEIPT_CHANGE,
  type Receipt,
  RECEIPT_CHANGE,
  storeReceipt,
} from "./storage.ts";
export { ThreadId } from "./threads.ts";
