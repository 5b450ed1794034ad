import { invalidParam } from "@insula/protocol";
import { UnavailableError } from "@insula/runtime";
import pg from "pg";

/** A `guard` found that what the write was built on has changed. Nothing was stored. */
export class ConflictError extends Error {}

/** A unique index refused a row. Nothing was stored. */
export class DuplicateError extends Error {
  readonly constraint: string | undefined;
  constructor(constraint: string | undefined) {
    super(`Duplicate key in ${constraint}`);
    this.constraint = constraint;
  }
}

/** The tenant is not served from the database that this handle is on. A new handle may find it. */
export class TenantAwayError extends UnavailableError {
  constructor() {
    super("The tenant is being moved, imported or deleted");
  }
}

export function isTenantAway(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === NOT_LIVE;
}

const GUARD_FAILED = "IS001";
const NOT_LIVE = "IS002";
const UNIQUE_VIOLATION = "23505";
const NUMBER_OUT_OF_RANGE = "22003";
const INDEX_ROW_TOO_LARGE = "54000";
const READ_ONLY = "25006";
/** Connection, rollback (deadlock), resource, lock, operator-intervention and disk classes, and read-only standbys. */
const TRANSIENT = /^(08|40|53|55|57|58|25006|25P03)/;
/** Classes that never end a session. The driver gives the severity only in the server's own language. */
const ABOUT_A_STATEMENT = /^(IS|21|22|23|42|54)/;

/** Whether Postgres turned the statement down and lives on, so that nothing was stored. */
export function isRefusal(error: unknown): error is pg.DatabaseError {
  return (
    error instanceof pg.DatabaseError &&
    (error.severity === "ERROR" || ABOUT_A_STATEMENT.test(error.code ?? ""))
  );
}

/** A server that takes no writes has been demoted by a failover, and a new connection leads to its successor. */
export function isReusable(error: unknown): boolean {
  return isRefusal(error) && error.code !== READ_ONLY;
}

/** The driver's errors can quote rows, so only the message is carried over. */
export function translateError(error: unknown): Error {
  const message = error instanceof Error ? error.message : String(error);
  if (!isRefusal(error) || TRANSIENT.test(error.code ?? "")) {
    return new UnavailableError(`The database is unavailable: ${message}`);
  }
  switch (error.code) {
    case GUARD_FAILED:
      return new ConflictError("The data changed while the write was being built");
    case NOT_LIVE:
      return new TenantAwayError();
    case UNIQUE_VIOLATION:
      return new DuplicateError(error.constraint);
    case NUMBER_OUT_OF_RANGE:
    case INDEX_ROW_TOO_LARGE:
      return invalidParam("A value in the request is too large to store");
    default:
      return new Error(`Postgres error ${error.code}: ${message}`);
  }
}
