// A user's dealings with an identity service, in plain requests.
import { createHash, randomUUID } from "node:crypto";
import { submitForm } from "./accounts.ts";
import { path } from "./http.ts";

export const IDENTITY = "/_matrix/identity/v2";

export const newAddress = () => `someone-${randomUUID().slice(0, 8)}@example.org`;

export const openIdOf = (user) => user.post(path`/user/${user.userId}/openid/request_token`);

/** The parameters of the last link that was sent to `address`. */
export const linkTo = (mail, address) => Object.fromEntries(new URL(mail.lastLinkTo(address)).searchParams);

/** `user`, who may be of any server, as the holder of an account at `service`. */
export async function identityAccount(service, user, mail) {
  const { token } = await service.ok("POST", `${IDENTITY}/account/register`, { body: await openIdOf(user) });
  const account = {
    token,
    userId: user.userId,
    /** For the user's homeserver. */
    credentials: { id_server: service.name, id_access_token: token },
    post: (target, body) => service.request("POST", IDENTITY + target, { token, body }),
    get: (target, query) => service.request("GET", IDENTITY + target, { token, query }),

    async begin(email, extra = {}) {
      const client_secret = randomUUID();
      const body = { email, client_secret, send_attempt: 1, ...extra };
      const { sid } = await service.ok("POST", `${IDENTITY}/validate/email/requestToken`, { token, body });
      return { sid, client_secret };
    },

    async validate(email) {
      const session = await account.begin(email);
      expect((await submitForm(service, mail.lastLinkTo(email))).status).toBe(200);
      return session;
    },

    /** Through the user's homeserver. */
    async bind(email) {
      const session = await account.validate(email);
      await user.post("/account/3pid/bind", { ...session, ...account.credentials });
      return session;
    },

    async ownerOf(address, medium = "email") {
      const { lookup_pepper: pepper } = await service.ok("GET", `${IDENTITY}/hash_details`, { token });
      const hash = createHash("sha256").update(`${address} ${medium} ${pepper}`).digest("base64url");
      const body = { algorithm: "sha256", pepper, addresses: [hash] };
      return (await service.ok("POST", `${IDENTITY}/lookup`, { token, body })).mappings[hash];
    },

    invite: (roomId, address) =>
      user.request("POST", path`/rooms/${roomId}/invite`, {
        body: { medium: "email", address, ...account.credentials },
      }),
  };
  return account;
}
