import { ApiError, ask } from "../api.ts";
import { h } from "../dom.ts";
import type { Page } from "../navigation.ts";
import { field, form } from "../parts/forms.ts";
import { heading } from "../parts/text.ts";
import { Tenants } from "../replies.ts";
import { setToken } from "../token.ts";

const WRONG = "That is not this deployment's operator token.";

export function signInPage(): Page {
  const input = h("input", {
    type: "password",
    required: true,
    autofocus: true,
    autocomplete: "current-password",
  });
  const hint =
    "It is INSULA_OPERATOR_TOKEN, or else the file operator-token in the data folder. It is kept until you close this tab.";
  const signIn = form({
    content: [field("Operator token", input, hint)],
    action: "Sign in",
    async submit() {
      const token = input.value.trim();
      // A header cannot hold anything else.
      if (!/^[!-\u00ff]+$/.test(token)) throw new Error(WRONG);
      await ask("/tenants", Tenants, { query: { limit: 1 }, token }).catch((error: unknown) => {
        throw error instanceof ApiError && error.status === 401 ? new Error(WRONG) : error;
      });
      setToken(token);
    },
  });
  return {
    title: "Sign in",
    content: [h("div", { class: "card sign-in" }, heading("Operator console"), signIn)],
  };
}
