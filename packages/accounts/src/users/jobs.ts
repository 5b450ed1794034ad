import { jobKind } from "@insula/tenants";
import { z } from "zod";

// Rooms are built on accounts, so what an account's beginning and end mean for rooms is left to client-api. The
// key of each job is the user's id.

/** Its payload is the index of the next of the tenant's `auto_join_rooms`. */
export const AUTO_JOIN_JOB = jobKind("auto-join", z.number());

/** Its payload is the last room id that was dealt with. */
export const DEACTIVATION_JOB = jobKind("deactivation", z.string());

/** Run by the media service. */
export const MEDIA_ERASURE_JOB = jobKind("media-erasure", z.null());

/** Unbinds a deactivated user's addresses at identity servers. Its payload is how many tries are left. */
export const UNBIND_JOB = jobKind("unbind", z.number());
