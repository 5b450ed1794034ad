import { MatrixError } from "@insula/protocol";

/** For a check of something that a peer sent, where failing it costs only that thing. */
export function unlessRefused<T>(check: () => T): T | undefined {
  try {
    return check();
  } catch (error) {
    if (error instanceof MatrixError) return undefined;
    throw error;
  }
}
