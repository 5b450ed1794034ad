/** The command cannot run. The message is one line that names the cause, for the operator to read. */
export class StartupError extends Error {
  override readonly name = "StartupError";

  constructor(message: string, options?: ErrorOptions) {
    super(message.trim().replaceAll(/[\r\n]+/g, " "), options);
  }
}

/** A server that the command needs did not let it in. It may yet, as when both have just been started. */
export class UnreachableError extends StartupError {}

/** Something that we depend on is down, and the same request may succeed later. */
export class UnavailableError extends Error {
  override readonly name = "UnavailableError";
}

/** A bounded queue is full. */
export class OverloadedError extends Error {
  override readonly name = "OverloadedError";
}

/** Whether it is an error of the system with one of these codes, such as ENOENT. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return typeof error === "object" && error !== null && "code" in error && codes.includes(String(error.code));
}

/** A few words on what was thrown, to go inside another message. */
export function describeError(error: unknown): string {
  if (typeof error !== "object" || error === null) return String(error);
  if ("message" in error && typeof error.message === "string" && error.message !== "") return error.message;
  // A refused connection to a name with several addresses has a code and no message.
  return "code" in error && typeof error.code === "string" ? error.code : "unknown error";
}
