export { backOffMs } from "./back-off.ts";
export { type Clock, DAY_MS, systemClock } from "./clock.ts";
export { deferred, Semaphore, sharedLookup, withDeadline } from "./concurrency.ts";
export {
  describeError,
  hasCode,
  OverloadedError,
  StartupError,
  UnavailableError,
  UnreachableError,
} from "./errors.ts";
export { eventLoopDelayMs } from "./event-loop.ts";
export { groupBy } from "./group-by.ts";
export { background, levelOf, Lifecycle } from "./lifecycle.ts";
export { createLogger, type Logger } from "./logger.ts";
export { beforeScrape, counter, gauge, histogram, metrics, renderMetrics } from "./metrics.ts";
export { nearestWord } from "./nearest-word.ts";
export { readOperatorFile, readOperatorText } from "./operator-file.ts";
export { randomBytes, randomString, randomToken } from "./random.ts";
export {
  currentRequest,
  requestIdFrom,
  type Span,
  traceRequestsWith,
  withinRequest,
} from "./request-context.ts";
export { createSealer, hashToken, safeEqual, type Sealer } from "./secrets.ts";
export { describeSettings } from "./settings/describe.ts";
export { loadSettings } from "./settings/load.ts";
export type { Settings } from "./settings/table.ts";
