import { createHmac } from "node:crypto";
import { User } from "./user.ts";

export const SHARED_SECRET = "a shared secret";

/** A request that the tenant takes if its `registration_shared_secret` is `secret`. */
export async function signedRegistration(server, fields, secret = SHARED_SECRET) {
  const { nonce } = await server.ok("GET", "/_synapse/admin/v1/register");
  const { username, password, admin, user_type } = fields;
  const signed = [nonce, username, password, admin ? "admin" : "notadmin", user_type].filter(Boolean);
  return { ...fields, nonce, mac: createHmac("sha1", secret).update(signed.join("\0")).digest("hex") };
}

/** The tenant needs `registration_shared_secret: SHARED_SECRET`. */
export async function registerAdmin(server, username = "admin") {
  const body = await signedRegistration(server, { username, password: "an admin's password", admin: true });
  return new User(server, await server.ok("POST", "/_synapse/admin/v1/register", { body }), body.password);
}

/** An `auth` dictionary for the password stage. */
export function passwordAuth(user, extra = {}) {
  const identifier = { type: "m.id.user", user: user.userId };
  return { type: "m.login.password", identifier, password: user.password, ...extra };
}

export function tryLogin(server, user, password, options = {}) {
  return server.request("POST", "/login", { body: passwordAuth({ userId: user, password }), ...options });
}

export function whoami(server, token) {
  return server.request("GET", "/account/whoami", { token });
}

/** Opens a page and posts its form, as a browser would. */
export async function submitForm(server, url, fields = {}) {
  const target = url.replace(server.url, "");
  const page = await server.request("GET", target);
  const csrf = /name="csrf" value="([^"]+)"/.exec(page.body)?.[1];
  if (!csrf) throw new Error(`No form at ${target}: ${page.status} ${page.body}`);
  const cookie = page.headers["set-cookie"][0].split(";")[0];
  const body = new URLSearchParams({ csrf, ...fields }).toString();
  return server.request("POST", target, { body, headers: { cookie } });
}
