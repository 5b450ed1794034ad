import type { LoginFlow } from "../login/flows.ts";
import { offersSso } from "./providers.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#client-login-via-sso */
export const ssoFlow: LoginFlow = {
  type: "m.login.sso",
  offer(tenant) {
    if (!offersSso(tenant)) return undefined;
    const { providers, preferred } = tenant.settings.sso;
    // With no providers listed, a client sends everyone to the page that takes passwords too.
    if (preferred)
      return { oauth_aware_preferred: true, "org.matrix.msc3824.delegated_oidc_compatibility": true };
    return { identity_providers: providers.map(({ id, name, brand, icon }) => ({ id, name, brand, icon })) };
  },
};
