import {
  findThreepidOwner,
  reachableMedia,
  sendValidation,
  threepidInUse,
  unsupportedMedium,
  type ValidationRequest,
} from "@insula/accounts/threepids";
import { type Exchange, limitRate } from "@insula/http";
import { MatrixError } from "@insula/protocol";

/** Begins to validate an address for an account, and gives the validation's `sid`. */
export async function requestValidation(exchange: Exchange, request: ValidationRequest): Promise<string> {
  const { tenant } = exchange;
  const { purpose, medium } = request;
  if (!reachableMedia(tenant).includes(medium)) throw unsupportedMedium(medium);
  await limitRate(tenant, "validation", exchange.address);
  const isTaken = (await findThreepidOwner(tenant, request)) !== undefined;
  if (purpose !== "account/password" && isTaken) throw threepidInUse();
  if (purpose === "account/password" && !isTaken) {
    throw new MatrixError(400, "M_THREEPID_NOT_FOUND", "No account has that address");
  }
  return sendValidation(exchange, request);
}
