import { limitRate } from "@insula/http";
import { field, html } from "@insula/http/pages";
import { stringAt } from "@insula/protocol";
import { isUsable } from "../../registration/tokens.ts";
import { type Stage, stageFailed } from "../stage.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#token-authenticated-registration */
export const registrationTokenStage: Stage = {
  type: "m.login.registration_token",
  async attempt({ tenant, address }, _session, auth) {
    await limitRate(tenant, "login", address);
    const registrationToken = stringAt(auth, "token")?.trim() ?? "";
    if (!(await isUsable(tenant, registrationToken))) {
      throw stageFailed("That registration token is unknown, has expired or has been used up");
    }
    return { registrationToken };
  },
  fallback: {
    title: "Enter your registration token",
    fields: () => html`${field({ name: "token", label: "Registration token" })} <button>Continue</button>`,
  },
};
