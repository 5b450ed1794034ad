// https://spec.matrix.org/v1.19/client-server-api/#cross-signing

import { CrossSigningUpload, uploadCrossSigningKeys, uploadSignatures } from "@insula/accounts/keys";
import { CLIENT, endpoint } from "@insula/http";
import { jsonMap, JsonObjectSchema } from "@insula/protocol";
import { z } from "zod";
import { AuthData, requireInteractiveAuth } from "../interactive-auth/index.ts";
import { byUser, keysOf } from "./keys.ts";

const route = {
  method: "POST",
  // Clients were written against these before they were in the spec.
  under: [...CLIENT, "/_matrix/client/unstable"],
  auth: "user",
  evenIf: "suspended",
} as const;

const uploadKeys = endpoint({
  ...route,
  path: "/keys/device_signing/upload",
  rateLimit: "account",
  body: CrossSigningUpload.extend({ auth: AuthData }),
  async handle(call) {
    const { auth, ...keys } = call.body;
    await uploadCrossSigningKeys(call.tenant, call.requester.userId, keys, async () => {
      // https://spec.matrix.org/v1.19/application-service-api/#cross-signing
      if (call.requester.service) return;
      await requireInteractiveAuth(call, auth, {
        name: "cross_signing_reset",
        description: "replace your cross-signing keys",
        request: [keys.master_key?.json, keys.self_signing_key?.json, keys.user_signing_key?.json],
      });
    });
    return {};
  },
});

const signatures = endpoint({
  ...route,
  path: "/keys/signatures/upload",
  rateLimit: "keys",
  // Each signature is verified on the event loop.
  maxBodyBytes: 256 * 1024,
  body: byUser(jsonMap(z.string(), JsonObjectSchema)),
  async handle({ tenant, requester: { userId }, body }) {
    const { users } = await keysOf(tenant, new Map([userId, ...body.keys()].map((id) => [id, []])), userId);
    return { failures: await uploadSignatures(tenant, userId, body, users) };
  },
});

export const crossSigningEndpoints = [uploadKeys, signatures];
