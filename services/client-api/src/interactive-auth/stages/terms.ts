import { termsFields, termsParams } from "../../terms/documents.ts";
import { type Stage, stageFailed } from "../stage.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#terms-of-service-at-registration */
export const termsStage: Stage = {
  type: "m.login.terms",
  params: termsParams,
  attempt: ({ tenant }) => ({ termsVersion: tenant.settings.terms?.version }),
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
