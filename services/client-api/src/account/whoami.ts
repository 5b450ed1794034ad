import { hasDevice } from "@insula/accounts/devices";
import { endpoint } from "@insula/http";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3accountwhoami */
export const whoami = endpoint({
  method: "GET",
  path: "/account/whoami",
  auth: "userOrGuest",
  handle: ({ requester }) => ({
    user_id: requester.userId,
    device_id: hasDevice(requester) ? requester.deviceId : undefined,
    is_guest: requester.isGuest,
  }),
});
