// This API has error codes of its own for each medium.
import { canonicalEmail, type Medium } from "@insula/accounts/threepids";
import { MatrixError } from "@insula/protocol";
import { UnavailableError } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";

export function requireEmail(typed: string): string {
  try {
    return canonicalEmail(typed);
  } catch (error) {
    throw error instanceof MatrixError ? new MatrixError(400, "M_INVALID_EMAIL", error.message) : error;
  }
}

/** Runs what sends a message. */
export async function sending<T>(tenant: Tenant, medium: Medium, send: () => Promise<T>): Promise<T> {
  const errcode = medium === "email" ? "M_EMAIL_SEND_ERROR" : "M_SEND_ERROR";
  try {
    return await send();
  } catch (error) {
    if (error instanceof MatrixError && error.errcode === "M_THREEPID_MEDIUM_NOT_SUPPORTED") {
      throw new MatrixError(400, errcode, error.message);
    }
    if (!(error instanceof UnavailableError)) throw error;
    tenant.logger.warn({ cause: error.message }, "the identity service could not send a message");
    throw new MatrixError(400, errcode, "The message could not be sent: try again later");
  }
}
