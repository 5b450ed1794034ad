// Publishing an address at an identity server.
import { BindRequest, bindThreepid, IdentityServer, unbindThreepid } from "@insula/accounts/identity-servers";
import { canonicalThreepid, Medium } from "@insula/accounts/threepids";
import { endpoint } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { z } from "zod";

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3account3pidbind */
export const bind = endpoint({
  method: "POST",
  path: "/account/3pid/bind",
  auth: "user",
  rateLimit: "account",
  body: BindRequest,
  async handle(call) {
    await bindThreepid(call, call.requester.userId, call.body);
    return {};
  },
});

const UNPROVEN = new Set(["M_NO_VALID_SESSION", "M_SESSION_NOT_VALIDATED", "M_SESSION_EXPIRED"]);

/**
 * An identity server's word is not enough to add an address to the account, so this only binds it.
 * https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3account3pid
 */
export const bindDeprecated = endpoint({
  method: "POST",
  path: "/account/3pid",
  auth: "user",
  rateLimit: "account",
  body: z.object({ three_pid_creds: BindRequest }),
  async handle(call) {
    await bindThreepid(call, call.requester.userId, call.body.three_pid_creds).catch((error: unknown) => {
      if (!(error instanceof MatrixError && UNPROVEN.has(error.errcode))) throw error;
      throw new MatrixError(403, "M_THREEPID_AUTH_FAILED", error.message);
    });
    return {};
  },
});

export const UnbindRequest = z.object({
  medium: Medium,
  address: z.string(),
  // matrix-js-sdk sends null when it has no identity server.
  id_server: IdentityServer.nullish().transform((idServer) => idServer ?? undefined),
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3account3pidunbind */
export const unbind = endpoint({
  method: "POST",
  path: "/account/3pid/unbind",
  auth: "user",
  rateLimit: "account",
  body: UnbindRequest,
  async handle(call) {
    const { requester, body } = call;
    const result = await unbindThreepid(call, requester.userId, canonicalThreepid(body), body.id_server);
    return { id_server_unbind_result: result };
  },
});
