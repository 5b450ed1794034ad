// https://spec.matrix.org/v1.19/client-server-api/#adding-account-administrative-contact-information
import { unbindThreepid } from "@insula/accounts/identity-servers";
import {
  addThreepid,
  canonicalThreepid,
  listThreepids,
  removeThreepid,
  spendValidation,
} from "@insula/accounts/threepids";
import { endpoint } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { z } from "zod";
import { AuthData, requireInteractiveAuth } from "../interactive-auth/index.ts";
import { UnbindRequest } from "./binding.ts";

export const listContacts = endpoint({
  method: "GET",
  path: "/account/3pid",
  auth: "user",
  handle: async ({ tenant, requester }) => ({ threepids: await listThreepids(tenant, requester.userId) }),
});

export const addContact = endpoint({
  method: "POST",
  path: "/account/3pid/add",
  auth: "user",
  rateLimit: "account",
  body: z.object({ sid: z.string(), client_secret: z.string(), auth: AuthData }),
  async handle(call) {
    const { tenant, requester, body } = call;
    const key = { sid: body.sid, clientSecret: body.client_secret };
    await requireInteractiveAuth(call, body.auth, {
      name: "account/3pid/add",
      description: "add an email address or phone number to your account",
      request: key,
    });
    const threepid = await spendValidation(tenant, key, "account/3pid");
    if (threepid === undefined) {
      throw new MatrixError(400, "M_THREEPID_AUTH_FAILED", "The address has not been confirmed yet");
    }
    await addThreepid(tenant, requester.userId, threepid);
    return {};
  },
});

export const removeContact = endpoint({
  method: "POST",
  path: "/account/3pid/delete",
  auth: "user",
  rateLimit: "account",
  body: UnbindRequest,
  async handle(call) {
    const { tenant, requester, body } = call;
    const threepid = canonicalThreepid(body);
    // An identity server that is down must not keep the address on the account.
    await removeThreepid(tenant, requester.userId, threepid);
    return {
      id_server_unbind_result: await unbindThreepid(call, requester.userId, threepid, body.id_server),
    };
  },
});
