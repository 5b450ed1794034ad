import { html } from "@insula/http/pages";
import type { Stage } from "../stage.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#dummy-auth */
export const dummyStage: Stage = {
  type: "m.login.dummy",
  attempt: () => ({}),
  fallback: { title: "Nothing more is needed", fields: () => html`<button>Continue</button>` },
};
