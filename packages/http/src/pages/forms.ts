import { forbidden } from "@insula/protocol";
import { randomToken, safeEqual } from "@insula/runtime";
import { readBody } from "../body.ts";
import type { Exchange } from "../endpoint.ts";
import type { Cookies } from "./cookies.ts";
import { type Html, html } from "./html.ts";

type Browser = Exchange & { readonly cookies: Cookies };

const MAX_FORM_BYTES = 64 * 1024;

export async function readForm({ request }: Exchange): Promise<URLSearchParams> {
  return new URLSearchParams((await readBody(request, MAX_FORM_BYTES)).toString());
}

/** Refuses a form that this server did not show to this browser. */
export async function readOwnForm(browser: Browser): Promise<URLSearchParams> {
  const fields = await readForm(browser);
  if (safeEqual(fields.get("csrf") ?? "", csrfToken(browser))) return fields;
  throw forbidden("The form has expired, or cookies are blocked. Go back, reload the page and try again.");
}

/** Posts to the page's own URL, query included, unless `action` says otherwise. */
export function form(browser: Browser, content: Html, action?: string): Html {
  return html`<form method="post" ${action !== undefined && html`action="${action}"`}>
    ${hidden("csrf", csrfToken(browser))} ${content}
  </form>`;
}

interface Field {
  readonly name: string;
  readonly label: string;
  readonly type?: "text" | "password" | "email" | "tel";
  readonly autocomplete?: string;
  readonly value?: string | null;
}

export function field({ name, label, type = "text", autocomplete = "off", value }: Field): Html {
  return html`<label>
    ${label}
    <input
      name="${name}"
      type="${type}"
      autocomplete="${autocomplete}"
      value="${value ?? ""}"
      autocapitalize="none"
      required
    />
  </label>`;
}

export function hidden(name: string, value: string): Html {
  return html`<input type="hidden" name="${name}" value="${value}" />`;
}

function csrfToken({ tenant, cookies }: Browser): string {
  let secret = cookies.get("csrf");
  if (secret === undefined) cookies.set("csrf", (secret = randomToken("")));
  return tenant.sealer.mac(`csrf ${tenant.id}`, secret);
}
