// https://spec.matrix.org/v1.19/client-server-api/#google-recaptcha
import { EgressError, type Exchange } from "@insula/http";
import { html } from "@insula/http/pages";
import { stringAt } from "@insula/protocol";
import { UnavailableError } from "@insula/runtime";
import type { Tenant, TenantSettings } from "@insula/tenants";
import { z } from "zod";
import { type Stage, stageFailed } from "../stage.ts";

const Verdict = z.object({ success: z.boolean() });
/** Where the widget fetches the rest of itself from. */
const GOOGLE = "https://www.gstatic.com/recaptcha/ https://www.google.com/recaptcha/";

function settingsOf({ settings }: Tenant): NonNullable<TenantSettings["recaptcha"]> {
  if (settings.recaptcha === undefined)
    throw stageFailed("This server no longer uses a captcha: start again");
  return settings.recaptcha;
}

async function isSolved({ tenant, egress, address }: Exchange, response: string): Promise<boolean> {
  const { verify_url: url, secret_key: secret } = settingsOf(tenant);
  try {
    const reply = await egress.request({
      url,
      method: "POST",
      headers: { "content-type": "application/x-www-form-urlencoded" },
      body: new URLSearchParams({ secret, response, remoteip: address }).toString(),
    });
    return Verdict.parse(JSON.parse(reply.body.toString())).success;
  } catch (error) {
    const cause = error instanceof EgressError ? error.message : "its reply was not understood";
    throw new UnavailableError(`The captcha service could not be asked: ${cause}`);
  }
}

export const recaptchaStage: Stage = {
  type: "m.login.recaptcha",
  params: ({ settings }) => ({ public_key: settings.recaptcha?.site_key }),
  async attempt(exchange, _session, auth) {
    const response = stringAt(auth, "response") ?? stringAt(auth, "g-recaptcha-response");
    if (!response || !(await isSolved(exchange, response))) throw stageFailed("The captcha was not solved");
    return {};
  },
  fallback: {
    title: "Show that you are not a robot",
    allow(tenant) {
      const sources = `${new URL(settingsOf(tenant).script_url).origin} ${GOOGLE}`;
      return { "script-src": sources, "frame-src": sources, "connect-src": sources };
    },
    fields({ tenant }) {
      const { script_url, site_key } = settingsOf(tenant);
      return html`<script src="${script_url}" async defer></script>
        <div class="g-recaptcha" data-sitekey="${site_key}"></div>
        <button>Continue</button>`;
    },
  },
};
