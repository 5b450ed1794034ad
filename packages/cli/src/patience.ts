import { setTimeout as pause } from "node:timers/promises";
import { UnavailableError, UnreachableError } from "@insula/runtime";
import type { ProcessLife } from "./process-life.ts";

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 3000;

/** Gives a function that connects again and again while a server cannot be reached or goes away, for `seconds` in all. */
export function patience(
  seconds: number,
  { logger, lifecycle }: Omit<ProcessLife, "fail">,
): <T>(connect: () => Promise<T>) => Promise<T> {
  const deadline = performance.now() + seconds * 1000;
  return async (connect) => {
    let reported: string | undefined;
    for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS)) {
      try {
        return await connect();
      } catch (error) {
        const isOutage = error instanceof UnreachableError || error instanceof UnavailableError;
        if (!isOutage || performance.now() >= deadline) throw error;
        if (error.message !== reported) logger.warn({ cause: error.message }, "waiting for a dependency");
        reported = error.message;
      }
      await pause(pauseMs, undefined, { signal: lifecycle.signal });
    }
  };
}
