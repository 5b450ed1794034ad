import { createUser, type NewUser, upgradeGuest } from "@insula/accounts";
import { addThreepidStatements, announceThreepid, explainTaken, Medium } from "@insula/accounts/threepids";
import { forbidden, type UserId } from "@insula/protocol";
import { ConflictError } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Proof } from "../interactive-auth/sessions.ts";
import { useTokenStatement } from "./tokens.ts";

/** Creates the account, or upgrades the guest, with what the stages of the registration have earned. */
export async function storeRegistration(
  tenant: Tenant,
  request: NewUser,
  proof: Proof,
  guestId?: UserId,
): Promise<UserId> {
  const { termsVersion, registrationToken } = proof;
  const user: NewUser = {
    ...request,
    termsVersion,
    alongside: (userId) => [
      ...(request.alongside?.(userId) ?? []),
      ...(registrationToken === undefined ? [] : [useTokenStatement(tenant, registrationToken)]),
      ...Medium.options.flatMap((medium) => {
        const address = proof[medium];
        return address === undefined ? [] : addThreepidStatements(tenant, userId, { medium, address });
      }),
    ],
  };
  try {
    if (guestId !== undefined) await upgradeGuest(tenant, guestId, user);
    const userId = guestId ?? (await createUser(tenant, user));
    if (proof.email !== undefined) announceThreepid(tenant);
    return userId;
  } catch (error) {
    if (!(error instanceof ConflictError)) throw explainTaken(error);
    throw forbidden(
      "The registration token, or the guest account, was used by another registration meanwhile",
    );
  }
}
