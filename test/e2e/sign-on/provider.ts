import { createHash, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { User } from "../../support/user.ts";
import { visit } from "./visitor.ts";

export const APP = "https://app.example/done";

export const newKeys = () => generateKeyPairSync("rsa", { modulusLength: 2048 });

/** An OpenID provider that signs in whoever `user` is at once, and can be told to misbehave. */
class Provider {
  issuer: string;
  user;
  /** Replaces claims of the ID token, its signing `key`, or the reply to a path. */
  faults = {};
  #keys = newKeys();
  #codes = new Map();

  settings(extra = {}) {
    return {
      id: "corp",
      name: "Corp",
      issuer: this.issuer,
      client_id: "insula",
      client_secret: "secret",
      ...extra,
    };
  }

  async answer(request, response) {
    const { pathname, searchParams } = new URL(request.url, this.issuer);
    const json = (body, status = 200) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    if (this.faults[pathname]) return this.faults[pathname](response, searchParams);
    if (pathname === "/keys") return json({ keys: [this.#keys.publicKey.export({ format: "jwk" })] });
    if (pathname === "/me") return json(this.#codes.get(request.headers.authorization.slice(7)).user);
    if (pathname === "/auth") {
      const code = randomUUID();
      this.#codes.set(code, { ...Object.fromEntries(searchParams), user: this.user });
      const back = new URLSearchParams({ code, state: searchParams.get("state") });
      return response
        .writeHead(302, { location: `${searchParams.get("redirect_uri")}?${back.toString()}` })
        .end();
    }
    if (pathname === "/token") {
      const tokens = this.#redeem(new URLSearchParams(await text(request)), request.headers.authorization);
      return tokens ? json(tokens) : json({ error: "invalid_grant" }, 400);
    }
    return json({
      issuer: this.issuer,
      authorization_endpoint: `${this.issuer}/auth`,
      token_endpoint: `${this.issuer}/token`,
      userinfo_endpoint: `${this.issuer}/me`,
      jwks_uri: `${this.issuer}/keys`,
    });
  }

  #redeem(form, authorization) {
    const { user, nonce, code_challenge } = this.#codes.get(form.get("code"));
    const secret = form.get("client_secret") ?? atob(authorization.slice(6)).split(":")[1];
    const digest = createHash("sha256").update(form.get("code_verifier")).digest("base64url");
    if (secret !== "secret" || digest !== code_challenge) return undefined;
    const iat = Math.floor(Date.now() / 1000);
    const claims = { iss: this.issuer, aud: "insula", sub: user.sub, nonce, iat, exp: iat + 60 };
    const signed = [{ alg: "RS256" }, { ...claims, ...this.faults.claims }]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    const signature = sign("sha256", Buffer.from(signed), this.faults.key ?? this.#keys.privateKey);
    const idToken = `${signed}.${signature.toString("base64url")}`;
    return { token_type: "Bearer", access_token: form.get("code"), id_token: idToken };
  }
}

export function useProvider() {
  const provider = new Provider();
  const listener = createServer((request, response) => void provider.answer(request, response));
  beforeAll(async () => {
    await once(listener.listen(0, "127.0.0.1"), "listening");
    provider.issuer = `http://127.0.0.1:${listener.address().port}`;
  });
  afterEach(() => void (provider.faults = {}));
  afterAll(() => listener.close().closeAllConnections());
  return provider;
}

export function redirectPath(redirectUrl = APP, idpId = "") {
  return `/_matrix/client/v3/login/sso/redirect${idpId && `/${idpId}`}?redirectUrl=${encodeURIComponent(redirectUrl)}`;
}

/** Goes as far as redirects lead. */
export function signOn(server, provider, user, idpId = "") {
  provider.user = user;
  return visit(server, redirectPath(APP, idpId));
}

/** Logs in with the token that the visitor has brought to the app. */
export async function arrive(server, visitor) {
  const token = visitor.url.searchParams.get("loginToken");
  if (token === null) throw new Error(`No login token at ${visitor.url}: ${visitor.text}`);
  return new User(server, await server.ok("POST", "/login", { body: { type: "m.login.token", token } }));
}
