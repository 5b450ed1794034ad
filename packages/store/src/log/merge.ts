import type { Write } from "./group-commit.ts";

/** One write that does all of these, in order. */
export function mergeWrites(writes: readonly Omit<Write, "onCommit">[]): Write {
  return {
    changes: writes.flatMap(({ changes }) => changes),
    statements: writes.flatMap(({ statements }) => statements),
  };
}
