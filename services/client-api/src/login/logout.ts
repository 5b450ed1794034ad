import { deleteDevices } from "@insula/accounts/devices";
import { endAllSessions } from "@insula/accounts/sessions";
import { endpoint } from "@insula/http";

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3logout */
export const logout = endpoint({
  method: "POST",
  path: "/logout",
  auth: "userOrGuest",
  evenIf: "locked",
  async handle({ tenant, requester }) {
    await deleteDevices(tenant, requester.userId, { only: [requester.deviceId] });
    return {};
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3logoutall */
export const logoutEverywhere = endpoint({
  method: "POST",
  path: "/logout/all",
  auth: "userOrGuest",
  evenIf: "locked",
  async handle({ tenant, requester }) {
    await endAllSessions(tenant, requester.userId);
    return {};
  },
});
