import { type NewSession, redeemShortToken } from "@insula/accounts/sessions";
import { type Exchange, validate } from "@insula/http";
import { forbidden, type JsonObject } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { serviceFlow } from "../application-services/accounts.ts";
import { ssoFlow } from "../sso/flow.ts";
import { checkCredentials, Credentials, identifyUser, WRONG_CREDENTIALS } from "./credentials.ts";

/** One `type` of POST /login. */
export interface LoginFlow {
  readonly type: string;
  /** Further keys of its entry in GET /login, or undefined if the tenant does not offer it. */
  offer(tenant: Tenant): JsonObject | undefined;
  /** Says who is signing in. Left out of a flow that ends in a login token. */
  identify?(exchange: Exchange, body: unknown): Promise<Pick<NewSession, "userId" | "provided">>;
}

const passwordFlow: LoginFlow = {
  type: "m.login.password",
  offer: (tenant) => (tenant.settings.password_login ? {} : undefined),
  async identify({ tenant }, body) {
    const credentials = validate(Credentials, body, "body");
    const user = await checkCredentials(
      tenant,
      await identifyUser(tenant, credentials),
      credentials.password,
    );
    if (user === undefined) throw forbidden(WRONG_CREDENTIALS);
    return user;
  },
};

const TokenLogin = z.object({ token: z.string() });

const tokenFlow: LoginFlow = {
  type: "m.login.token",
  offer: () => ({ get_login_token: true }),
  async identify({ tenant }, body) {
    const userId = await redeemShortToken(tenant, "login", validate(TokenLogin, body, "body").token);
    if (userId === undefined) throw forbidden("The login token is unknown, has expired or has been used");
    return { userId };
  },
};

export const LOGIN_FLOWS: readonly LoginFlow[] = [passwordFlow, ssoFlow, tokenFlow, serviceFlow];
