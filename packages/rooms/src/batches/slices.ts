import { setImmediate } from "node:timers/promises";

const ROOMS_PER_SLICE = 50;

/** Reads many rooms a slice at a time, and lets other requests run in between. */
export async function inSlices<Room, Result>(
  rooms: readonly Room[],
  read: (slice: readonly Room[]) => Promise<Result[]>,
): Promise<Result[]> {
  const results: Result[][] = [];
  for (let at = 0; at < rooms.length; at += ROOMS_PER_SLICE) {
    if (at > 0) await setImmediate();
    results.push(await read(rooms.slice(at, at + ROOMS_PER_SLICE)));
  }
  return results.flat();
}
