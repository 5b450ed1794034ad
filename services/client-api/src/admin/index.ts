// Synapse's routes and shapes, which admin tools speak. See docs/administration.md.
import { endpoint } from "@insula/http";
import { retentionJobs } from "@insula/rooms/purging";
import manifest from "../../../../package.json" with { type: "json" };
import * as devices from "./devices.ts";
import * as historyPurge from "./history-purge.ts";
import * as reports from "./reports.ts";
import * as roomDeletion from "./room-deletion.ts";
import { removals } from "./room-removal.ts";
import * as rooms from "./rooms.ts";
import { V1 } from "./route.ts";
import * as userLookups from "./user-lookups.ts";
import * as userRedaction from "./user-redaction.ts";
import * as users from "./users.ts";

/** Tools ask before they sign in. */
const version = endpoint({
  ...V1,
  method: "GET",
  path: "/server_version",
  auth: "none",
  handle: () => ({ server_version: `${manifest.version} (Insula)` }),
});

const PARTS = [users, userLookups, userRedaction, devices, rooms, roomDeletion, historyPurge, reports];

export const endpoints = [version, ...PARTS.flatMap((part) => part.endpoints)];
export const jobs = [removals.job, historyPurge.purges.job, userRedaction.redactions.job, ...retentionJobs];
