import { createHash, randomBytes } from "node:crypto";
import { visit } from "./visitor.ts";

export const CALLBACK = "https://app.example/callback";
export const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
export const METADATA = {
  client_name: "Chatter",
  client_uri: "https://app.example/",
  redirect_uris: [CALLBACK],
  grant_types: ["authorization_code", "refresh_token", DEVICE_GRANT],
};

export function registerClient(server, metadata = {}) {
  return server.request("POST", "/_matrix/oauth2/register", { body: { ...METADATA, ...metadata } });
}

/** The status and OAuth's error code. */
export const outcome = ({ status, body }) => [status, body.error];

const defined = (fields) =>
  new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined));

/** An OAuth 2.0 client on one device. */
class App {
  deviceId = randomBytes(6).toString("hex");
  scope = `urn:matrix:client:api:* urn:matrix:client:device:${this.deviceId}`;
  verifier = randomBytes(32).toString("base64url");

  constructor(server, clientId) {
    this.server = server;
    this.clientId = clientId;
  }

  post(endpoint, fields) {
    const body = defined({ client_id: this.clientId, ...fields }).toString();
    return this.server.request("POST", `/_matrix/oauth2/${endpoint}`, { body });
  }

  authorise(extra = {}) {
    const query = defined({
      client_id: this.clientId,
      response_type: "code",
      redirect_uri: CALLBACK,
      scope: this.scope,
      state: "a state & more",
      code_challenge: createHash("sha256").update(this.verifier).digest("base64url"),
      code_challenge_method: "S256",
      ...extra,
    });
    return visit(this.server, `/_matrix/oauth2/authorize?${query.toString()}`);
  }

  /** Gives the URL that the browser comes back to. */
  async allowedBy(user, extra) {
    const visitor = await this.authorise(extra);
    await visitor.signIn(user);
    return (await visitor.press("Allow")).url;
  }

  redeem(url, extra = {}) {
    const proof = {
      code: url.searchParams.get("code"),
      redirect_uri: CALLBACK,
      code_verifier: this.verifier,
    };
    return this.post("token", { grant_type: "authorization_code", ...proof, ...extra });
  }

  async signIn(user, extra) {
    return (await this.redeem(await this.allowedBy(user, extra))).body;
  }

  refresh({ refresh_token }, extra = {}) {
    return this.post("token", { grant_type: "refresh_token", refresh_token, ...extra });
  }
}

export async function newApp(server, metadata) {
  return new App(server, (await registerClient(server, metadata)).body.client_id);
}
