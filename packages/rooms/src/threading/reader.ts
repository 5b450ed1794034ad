import type { RelationReader } from "../relations/visible.ts";

/** For another server, `view` is what that server may see. */
export type ThreadReader = Omit<RelationReader, "viewer">;
