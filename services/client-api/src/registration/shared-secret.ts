// As Synapse's `register_new_matrix_user` speaks it. It works while registration is closed.
import { createHmac } from "node:crypto";
import { createUser } from "@insula/accounts";
import { seedProfileStatement } from "@insula/accounts/profiles";
import { endpoint, SYNAPSE_ADMIN_V1 } from "@insula/http";
import { forbidden, MatrixError } from "@insula/protocol";
import { randomString, safeEqual } from "@insula/runtime";
import { sql } from "@insula/store";
import { recordAdminAction, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { DeviceRequest, signIn } from "../login/sign-in.ts";

const NONCE_MS = 60_000;

const route = { path: "/register", under: SYNAPSE_ADMIN_V1, auth: "none", rateLimit: "account" } as const;
/** The signed fields are joined by NUL. */
const Signed = z.string().refine((text) => !text.includes("\0"), "must not hold NUL");

function secretOf({ settings }: Tenant): string {
  if (settings.registration_shared_secret !== undefined) return settings.registration_shared_secret;
  throw new MatrixError(
    400,
    "M_UNKNOWN",
    "Shared-secret registration is off: set registration_shared_secret",
  );
}

export const getNonce = endpoint({
  ...route,
  method: "GET",
  async handle({ tenant }) {
    secretOf(tenant);
    const nonce = randomString(32);
    await tenant.db.run(sql`
      INSERT INTO registration_nonces (tenant_id, nonce, expires_at)
      VALUES ($tenant, ${nonce}, ${tenant.clock.now() + NONCE_MS})`);
    return { nonce };
  },
});

export const registerWithSecret = endpoint({
  ...route,
  method: "POST",
  body: DeviceRequest.extend({
    nonce: z.string(),
    mac: z.string(),
    username: Signed,
    password: Signed,
    admin: z.boolean().nullish(),
    user_type: Signed.nullish(),
    displayname: z.string().nullish(),
    inhibit_login: z.boolean().nullish(),
  }),
  async handle(call) {
    const { tenant, body } = call;
    const { nonce, username, password, user_type: userType, displayname } = body;
    const admin = body.admin ?? false;
    const signed = [nonce, username, password, admin ? "admin" : "notadmin", ...(userType ? [userType] : [])];
    const mac = createHmac("sha1", secretOf(tenant)).update(signed.join("\0")).digest("hex");
    const fresh = await tenant.db.first(sql`
      DELETE FROM registration_nonces
      WHERE tenant_id = $tenant AND nonce = ${nonce} AND expires_at > ${tenant.clock.now()} RETURNING 1`);
    if (fresh === undefined)
      throw new MatrixError(400, "M_UNKNOWN", "The nonce is unknown, old or used: get another");
    if (!safeEqual(mac, body.mac)) throw forbidden("The MAC is wrong: check the shared secret");

    const userId = await createUser(tenant, {
      localpart: username,
      password,
      admin,
      alongside: (id) => (displayname ? [seedProfileStatement(id, displayname)] : []),
    });
    await recordAdminAction(tenant, {
      actor: "shared secret",
      action: "POST /register",
      details: { userId, admin },
    });
    return body.inhibit_login
      ? { user_id: userId, home_server: tenant.serverName }
      : signIn(call, { userId }, body);
  },
});
