import { html, redirect } from "@insula/http/pages";
import type { Stage } from "../interactive-auth/stage.ts";
import { beginAttempt, ONWARD_TO_PROVIDER } from "./attempts.ts";
import { connectedProviders } from "./identities.ts";
import { providerOf } from "./providers.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#sso-during-user-interactive-authentication */
export const ssoStage: Stage = {
  type: "m.login.sso",
  confirms: async (tenant, { userId }) => (await connectedProviders(tenant, userId)).length > 0,
  fallback: {
    title: "Confirm with single sign-on",
    allow: () => ONWARD_TO_PROVIDER,
    async fields({ tenant }, { userId }) {
      const providers = userId === undefined ? [] : await connectedProviders(tenant, userId);
      return html`${providers.map(({ id, name }) => html`<button name="provider" value="${id}">Continue with ${name}</button>`)}`;
    },
    async submit(visit, { id: sessionId }, posted) {
      const provider = providerOf(visit.tenant, posted.get("provider") ?? "");
      return redirect(await beginAttempt(visit, provider, { to: "confirm", sessionId }));
    },
  },
};
