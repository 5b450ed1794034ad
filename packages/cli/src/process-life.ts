import { createLogger, deferred, Lifecycle, type Logger, type Settings, StartupError } from "@insula/runtime";

export interface ProcessLife {
  readonly logger: Logger;
  readonly lifecycle: Lifecycle;
  /** Stops the process, and ends the command with this error. */
  readonly fail: (error: unknown) => void;
}

const STOP_SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP"] as const;

/** Runs `start`, and then waits to be told to stop. */
export function runUntilStopped(
  settings: Settings,
  start: (life: ProcessLife) => Promise<void>,
): Promise<void> {
  return run(settings, (life, signalled) => Promise.race([start(life).then(() => signalled), signalled]));
}

/** Runs `work`, and then closes what it opened. */
export function runOnce(settings: Settings, work: (life: ProcessLife) => Promise<void>): Promise<void> {
  return run(settings, (life, signalled) =>
    Promise.race([work(life), signalled.then(() => Promise.reject(new StartupError("Interrupted")))]),
  );
}

async function run(
  settings: Settings,
  body: (life: ProcessLife, signalled: Promise<void>) => Promise<void>,
): Promise<void> {
  const logger = createLogger({ level: settings.logLevel, format: settings.logFormat });
  const lifecycle = new Lifecycle(logger);
  const signalled = deferred();
  const failed = deferred();
  // Repeats are ignored: under npm, Ctrl-C arrives once from the terminal and once from npm.
  for (const signal of STOP_SIGNALS) process.on(signal, () => signalled.resolve());
  // One tenant's lost promise must not end the process for all the others.
  process.on("unhandledRejection", (err) => logger.error({ err }, "a promise was rejected and not handled"));
  process.on("uncaughtException", (err) => {
    if (!lifecycle.signal.aborted) logger.fatal({ err }, "an exception was not caught");
    failed.reject(err);
  });
  try {
    await Promise.race([body({ logger, lifecycle, fail: failed.reject }, signalled.promise), failed.promise]);
  } finally {
    await lifecycle.stop();
  }
}
