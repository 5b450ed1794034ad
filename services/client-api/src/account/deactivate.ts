import {
  deactivateUser,
  findUser,
  DEACTIVATION_JOB,
  purgeDeactivated,
  requireActive,
} from "@insula/accounts";
import { IdentityServer, unbindAll } from "@insula/accounts/identity-servers";
import { endpoint } from "@insula/http";
import { forbidden, MatrixError, UserId } from "@insula/protocol";
import { roomsOfUser } from "@insula/rooms";
import { leaveRoom } from "@insula/rooms/membership";
import { handleJob } from "@insula/tenants";
import { z } from "zod";
import { AuthData, requireInteractiveAuth } from "../interactive-auth/index.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3accountdeactivate */
export const deactivate = endpoint({
  method: "POST",
  path: "/account/deactivate",
  auth: "optional",
  evenIf: "suspended",
  rateLimit: "login",
  body: z.object({ erase: z.boolean().nullish(), id_server: IdentityServer.nullish(), auth: AuthData }),
  async handle(call) {
    const { tenant, requester, body } = call;
    const erase = body.erase ?? false;
    const byPassword = tenant.settings.password_login ? [["m.login.password"]] : [];
    // A service's users have no password. Its sender is spared, since the service could do nothing without it.
    const isServiceUser =
      requester?.service?.reserves(requester.userId) && requester.userId !== requester.service.sender;
    const proof = isServiceUser
      ? undefined
      : await requireInteractiveAuth(call, body.auth, {
          name: "account/deactivate",
          description: erase
            ? "deactivate your account for good, and erase its data"
            : "deactivate your account for good",
          request: erase,
          flows: requester ? undefined : byPassword,
        });
    const userId = requester?.userId ?? proof?.userId;
    const user = userId && (await findUser(tenant, userId));
    if (user === undefined) throw forbidden("There is no such account");
    requireActive(user);
    const unbound = await unbindAll(call, user.userId, body.id_server ?? undefined);
    await deactivateUser(tenant, user.userId, { erase });
    return { id_server_unbind_result: unbound };
  },
});

const ROOMS_A_STEP = 50;

/** Invites and knocks are withdrawn too. A room that refuses does not hold up the others. */
export const finishDeactivation = handleJob(
  DEACTIVATION_JOB,
  async ({ tenant, key, payload: after, signal }) => {
    const userId = UserId.parse(key);
    if (after === "") await purgeDeactivated(tenant, userId);
    const roomIds = [...(await roomsOfUser(tenant, userId)).values()]
      .filter(({ roomId, membership }) => roomId > after && membership !== "leave" && membership !== "ban")
      .map(({ roomId }) => roomId)
      .toSorted()
      .slice(0, ROOMS_A_STEP);
    for (const roomId of roomIds) {
      signal.throwIfAborted();
      await leaveRoom(tenant, { roomId, userId }).catch((err: unknown) => {
        if (!(err instanceof MatrixError)) throw err;
        tenant.logger.warn({ err, roomId, userId }, "a deactivated user could not leave a room");
      });
    }
    const last = roomIds.at(-1);
    return last === undefined ? undefined : { payload: last };
  },
);
