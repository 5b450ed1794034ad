export { readSnapshots, SnapshotLimit } from "./snapshots.ts";
