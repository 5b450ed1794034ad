import { validate } from "@insula/http";
import { field, hidden, html } from "@insula/http/pages";
import { forbidden } from "@insula/protocol";
import { checkCredentials, Credentials, identifyUser, WRONG_CREDENTIALS } from "../../login/credentials.ts";
import { type Stage, stageFailed } from "../stage.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#password-based */
export const passwordStage: Stage = {
  type: "m.login.password",
  confirms: (tenant, user) => tenant.settings.password_login && user.hasPassword,
  async attempt({ tenant }, session, auth) {
    const credentials = validate(Credentials, auth, "body");
    const claimed = await identifyUser(tenant, credentials);
    if (session.userId !== undefined && claimed.userId !== session.userId) {
      throw forbidden("Those credentials are not of the user who is signed in");
    }
    const checked = await checkCredentials(tenant, claimed, credentials.password);
    if (checked === undefined) throw stageFailed(WRONG_CREDENTIALS, "M_FORBIDDEN");
    return { userId: checked.userId };
  },
  fallback: {
    title: "Confirm with your password",
    fields: (_visit, { userId }) =>
      html`${userId === undefined ? field({ name: "user", label: "User name", autocomplete: "username" }) : hidden("user", userId)}
        ${field({ name: "password", label: "Password", type: "password", autocomplete: "current-password" })}
        <button>Confirm</button>`,
  },
};
