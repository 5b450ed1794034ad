import { findUser } from "@insula/accounts";
import { endpoint } from "@insula/http";
import { ROOM_VERSIONS } from "@insula/protocol";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3capabilities */
export const capabilities = endpoint({
  method: "GET",
  path: "/capabilities",
  auth: "userOrGuest",
  async handle({ tenant, requester }) {
    const { password_login, email, sms } = tenant.settings;
    const user = await findUser(tenant, requester.userId);
    return {
      capabilities: {
        "m.room_versions": {
          default: tenant.settings.default_room_version,
          available: Object.fromEntries(Array.from(ROOM_VERSIONS, ([id, { stability }]) => [id, stability])),
        },
        "m.change_password": { enabled: password_login && user?.hasPassword === true },
        "m.3pid_changes": { enabled: (email ?? sms) !== undefined && !requester.isGuest },
        "m.get_login_token": { enabled: !requester.isGuest },
        "m.set_displayname": { enabled: true },
        "m.set_avatar_url": { enabled: !requester.isGuest },
        "m.profile_fields": { enabled: true, allowed: requester.isGuest ? ["displayname"] : undefined },
        "org.matrix.msc4140.delayed_events": tenant.settings.delayed_events,
        "m.forget_forced_upon_leave": { enabled: false },
        "m.account_moderation": user?.admin ? { lock: true, suspend: true } : undefined,
      },
    };
  },
});
