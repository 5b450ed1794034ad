import { setTimeout as delay } from "node:timers/promises";
import { background, describeError, type Logger, StartupError } from "@insula/runtime";
import { Session } from "./databases/session.ts";

const SERVER_LOCK = 3;
const RETAKE_MS = 1000;

/**
 * A server whose bus is in memory cannot tell others of its writes, so it must be `alone` on its database.
 * Holds a lock that says so until the returned function is called, and takes it again after Postgres restarts.
 */
export async function claimDatabase(
  url: string,
  alone: boolean,
  logger: Logger,
): Promise<() => Promise<void>> {
  let session = await lockedSession(url, alone);
  let released = false;

  async function keep(): Promise<void> {
    await session.ended;
    let told: string | undefined;
    for (;;) {
      await delay(RETAKE_MS, undefined, { ref: false });
      if (released) return;
      try {
        session = await lockedSession(url, alone);
        told = undefined;
        await (released ? session.close() : session.ended);
      } catch (error) {
        const cause = describeError(error);
        if (cause !== told) logger.warn({ cause }, "lost the claim on the database");
        told = cause;
      }
    }
  }

  background(logger, "keep the claim on the database", keep());
  return () => {
    released = true;
    return session.close();
  };
}

async function lockedSession(url: string, alone: boolean): Promise<Session> {
  const session = await Session.open(url);
  try {
    const lock = alone ? "pg_try_advisory_lock" : "pg_try_advisory_lock_shared";
    if ((await session.text(`SELECT ${lock}(${SERVER_LOCK})`))[0]?.[0] === "t") return session;
    throw new StartupError(
      "Another Insula process uses this database: to share it, give every process INSULA_NATS_URL and INSULA_REDIS_URL",
    );
  } catch (error) {
    await session.close();
    throw error;
  }
}
