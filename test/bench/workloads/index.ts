import { firstWindow, manyRoomsWindow } from "./first-window.ts";
import { flood } from "./flood.ts";
import { floor } from "./floor.ts";
import { largeDatabase } from "./large-database.ts";
import { mixedRun } from "./mixed-run.ts";
import { longHistory, manyMembers } from "./growth.ts";
import { fanOut, idlePolls, largeInitialSync } from "./long-polls.ts";
import { notifying } from "./notifying.ts";
import { remoteJoin, remoteRooms } from "./remote-join.ts";
import { largeFile, largeFileInS3 } from "./large-file.ts";
import { atRest, creating, delivery, initialSync, joining, paging } from "./everyday.ts";
import { receiving } from "./receiving.ts";
import { sendToSync } from "./send-to-sync.ts";
import { manyRooms, oneRoom } from "./sending.ts";
import { storage } from "./storage.ts";
import { thousandTenants } from "./thousand-tenants.ts";

/** The workloads that run unless others are named. */
export const COMPARED = {
  "at-rest": atRest,
  // Early, while the tables are small enough to rewrite quickly.
  storage,
  "many-rooms": manyRooms,
  "one-room": oneRoom,
  "send-to-sync": sendToSync,
  paging,
  creating,
  joining,
  "initial-sync": initialSync,
  "first-window": firstWindow,
  receiving,
  "remote-rooms": remoteRooms,
  delivery,
};

/** A workload takes a `Bench`, checks that the server did the work, and returns its figures by label. */
export const WORKLOADS = {
  ...COMPARED,
  floor,
  "large-database": largeDatabase,
  "mixed-run": mixedRun,
  "long-history": longHistory,
  "many-members": manyMembers,
  notifying,
  "many-rooms-window": manyRoomsWindow,
  "remote-join": remoteJoin,
  "large-file": largeFile,
  "large-file-s3": largeFileInS3,
  "fan-out": fanOut,
  "large-initial-sync": largeInitialSync,
  "idle-polls": idlePolls,
  // Last, because the tenants stay.
  "thousand-tenants": thousandTenants,
  flood,
};
