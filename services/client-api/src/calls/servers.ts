import { createHmac } from "node:crypto";
import { CLIENT_ORIGINAL, CLIENT_V1, endpoint, unstable } from "@insula/http";
import { MatrixError, notFound } from "@insula/protocol";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3voipturnserver */
export const turnServer = endpoint({
  method: "GET",
  under: CLIENT_ORIGINAL,
  path: "/voip/turnServer",
  auth: "userOrGuest",
  rateLimit: "lookup",
  handle({ tenant, requester }) {
    const { turn } = tenant.settings;
    if (turn === undefined) throw notFound("This server has no TURN server");
    if (requester.isGuest && !turn.allow_guests) {
      throw new MatrixError(403, "M_GUEST_ACCESS_FORBIDDEN", "Guests may not use the TURN server");
    }
    // The scheme of coturn's `use-auth-secret`: the TURN server needs no word from us to check these.
    const username = `${Math.floor(tenant.clock.now() / 1000) + turn.lifetime_seconds}:${requester.userId}`;
    const password = createHmac("sha1", turn.shared_secret).update(username).digest("base64");
    return { username, password, uris: turn.uris, ttl: turn.lifetime_seconds };
  },
});

/** https://github.com/matrix-org/matrix-spec-proposals/pull/4143 */
export const rtcTransports = endpoint({
  method: "GET",
  under: [...CLIENT_V1, unstable("org.matrix.msc4143")],
  path: "/rtc/transports",
  auth: "userOrGuest",
  handle: ({ tenant }) => ({ rtc_transports: tenant.settings.rtc_transports }),
});
