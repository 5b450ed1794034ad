import type { Queued } from "@insula/federation";
import type { LoggedChange } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { queueReceipts } from "../edus/receipts.ts";
import { queueToDevice } from "../edus/to-device.ts";
import { queueUserNews } from "../edus/user-news.ts";

/**
 * Turns a page of the change log, of every kind, into EDUs, which are queued in the write that moves the log's
 * cursor. It may be given a page again, so it must change nothing itself. It must cost no query if no change
 * concerns it.
 */
type EduSource = (tenant: Tenant, changes: readonly LoggedChange[]) => Promise<Queued> | Queued;

/** A server hears of a device before it gets that device's messages. */
export const EDU_SOURCES: readonly EduSource[] = [queueUserNews, queueToDevice, queueReceipts];
