import { randomBytes } from "./random.ts";

interface Waits {
  readonly firstMs: number;
  readonly maxMs: number;
  /** Varies each wait by up to a quarter, so that those who failed together are not all tried again together. */
  readonly spread?: boolean;
}

/** How long to wait after a failure. It doubles with each one before it. */
export function backOffMs(earlierFailures: number, { firstMs, maxMs, spread = false }: Waits): number {
  const factor = spread ? 0.75 + randomBytes(1).readUInt8() / 512 : 1;
  return Math.round(Math.min(firstMs * 2 ** earlierFailures, maxMs) * factor);
}
