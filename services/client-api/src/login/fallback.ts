import { endpoint, ROOT } from "@insula/http";
import { field, html, page } from "@insula/http/pages";

const SIGN_IN = `
const form = document.querySelector("form");
const problem = document.querySelector("[role=alert]");
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const query = new URLSearchParams(location.search);
  const { user, password } = Object.fromEntries(new FormData(form));
  const isEmail = user.trim().indexOf("@") > 0;
  try {
    const reply = await fetch("/_matrix/client/v3/login", {
      method: "POST",
      body: JSON.stringify({
        type: "m.login.password",
        identifier: isEmail
          ? { type: "m.id.thirdparty", medium: "email", address: user }
          : { type: "m.id.user", user },
        password,
        device_id: query.get("device_id"),
        initial_device_display_name: query.get("initial_device_display_name"),
        refresh_token: query.get("refresh_token") === "true",
      }),
    });
    const response = await reply.json();
    if (!reply.ok) throw new Error(response.error);
    problem.textContent = "";
    form.hidden = true;
    document.querySelector("[role=status]").textContent = "You are signed in as " + response.user_id + ".";
    window.matrixLogin?.onLogin?.(response);
  } catch (error) {
    problem.textContent = error.message;
  }
});
window.matrixLogin ??= {};
`;

/** https://spec.matrix.org/v1.19/client-server-api/#login-fallback */
export const loginFallback = endpoint({
  method: "GET",
  path: "/_matrix/static/client/login/",
  under: ROOT,
  auth: "none",
  handle: ({ tenant }) =>
    page(tenant, {
      title: "Sign in",
      script: SIGN_IN,
      allow: { "connect-src": "'self'" },
      body: html`<p role="alert"></p>
        <p role="status"></p>
        <form method="post">
          ${field({ name: "user", label: "User name or email address", autocomplete: "username" })}
          ${field({ name: "password", label: "Password", type: "password", autocomplete: "current-password" })}
          <button>Sign in</button>
        </form>`,
    }),
});
