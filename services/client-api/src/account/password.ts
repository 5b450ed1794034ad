import { findUser, requireActive, type User } from "@insula/accounts";
import { checkPasswordPolicy, setPassword } from "@insula/accounts/passwords";
import { findThreepidOwner, Medium, reachableMedia } from "@insula/accounts/threepids";
import { endpoint } from "@insula/http";
import { forbidden, MatrixError, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { AuthData, requireInteractiveAuth } from "../interactive-auth/index.ts";
import type { Flow, Proof } from "../interactive-auth/sessions.ts";
import { THREEPID_STAGES } from "../interactive-auth/stages/threepid.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3accountpassword */
export const changePassword = endpoint({
  method: "POST",
  path: "/account/password",
  auth: "optional",
  evenIf: "suspended",
  rateLimit: "account",
  body: z.object({ new_password: z.string(), logout_devices: z.boolean().nullish(), auth: AuthData }),
  async handle(call) {
    const { tenant, requester, body } = call;
    if (!tenant.settings.password_login) throw forbidden("This server has no passwords: use single sign-on");
    if (requester) requirePassword(await findUser(tenant, requester.userId));
    checkPasswordPolicy(tenant.settings.password_policy, body.new_password);
    const signOut = body.logout_devices ?? true;
    const proof = await requireInteractiveAuth(call, body.auth, {
      name: "account/password",
      description: requester ? "change your password" : "reset your password",
      request: [body.new_password, signOut],
      flows: requester ? undefined : resetFlows(tenant),
    });
    const userId = requester?.userId ?? (await accountToReset(tenant, proof));
    const kept = requester ? [requester.deviceId] : [];
    await setPassword(tenant, userId, body.new_password, signOut ? { except: kept } : { only: [] });
    return {};
  },
});

function resetFlows(tenant: Tenant): Flow[] {
  const flows = reachableMedia(tenant).map((medium) => [THREEPID_STAGES[medium]]);
  if (flows.length > 0) return flows;
  throw forbidden("This server cannot reset passwords: sign in, or ask its administrator");
}

export async function accountToReset(tenant: Tenant, proof: Proof): Promise<UserId> {
  const medium = Medium.options.find((each) => proof[each] !== undefined);
  const userId = medium && (await findThreepidOwner(tenant, { medium, address: proof[medium] ?? "" }));
  const user = userId && (await findUser(tenant, userId));
  if (user === undefined) throw new MatrixError(400, "M_THREEPID_NOT_FOUND", "No account has that address");
  requireActive(user);
  requirePassword(user);
  return user.userId;
}

/** With a first password, someone whom an identity provider has turned away could let themselves back in. */
function requirePassword(user: User | undefined): void {
  if (!user?.hasPassword) throw forbidden("That account signs in without a password");
}
