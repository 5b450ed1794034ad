import { termsFields, termsParams } from "../../terms/documents.ts";
import { type Stage, stageFailed } from "../stage.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#terms-of-service-at-registration */
export const termsStage: Stage = {
  type: "m.login.terms",
  params: termsParams,
  presents: ({ settings }) => ({ termsVersion: settings.terms?.version }),
  attempt({ tenant }, { proof }) {
    const termsVersion = tenant.settings.terms?.version;
    if ((proof.termsVersion ?? termsVersion) === termsVersion) return { termsVersion };
    throw stageFailed("The terms have changed: accept the new ones");
  },
  fallback: {
    title: "Accept the terms",
    fields: termsFields,
    async submit({ tenant }, _session, posted) {
      const termsVersion = tenant.settings.terms?.version;
      if (posted.get("accept") !== termsVersion)
        throw stageFailed("Tick the box to accept the current terms");
      return { termsVersion };
    },
  },
};
