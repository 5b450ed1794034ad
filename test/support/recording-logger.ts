import { createLogger } from "../../packages/runtime/src/index.ts";

/** The product's logger, writing to `lines` as parsed objects. */
export function recordingLogger() {
  const lines = [];
  const logger = createLogger({ destination: { write: (line) => lines.push(JSON.parse(line)) } });
  return { logger, lines };
}
