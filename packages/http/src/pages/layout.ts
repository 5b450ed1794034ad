import { createHash } from "node:crypto";
import type { Tenant } from "@insula/tenants";
import { Reply } from "../reply.ts";
import { accentStyle } from "./accent.ts";
import { Html, html } from "./html.ts";

export interface Page {
  readonly title: string;
  readonly body: Html;
  /** Shown above the body, and announced by screen readers. */
  readonly error?: string;
  readonly status?: number;
  /** Constant text, never built from data. Pass data in attributes. */
  readonly script?: string;
  /** Further CSP sources. Browsers hold a form's redirects, too, to `form-action`. */
  readonly allow?: Partial<Record<"script-src" | "frame-src" | "connect-src" | "form-action", string>>;
}

const STYLE = `
:root { color-scheme: light dark; font: 100%/1.5 system-ui, sans-serif }
* { box-sizing: border-box }
body { max-width: 28rem; margin: 0 auto; padding: 1.5rem 1rem; overflow-wrap: anywhere }
header { display: flex; align-items: center; gap: .75rem; padding-bottom: .75rem;
  border-bottom: 1px solid var(--accent, #8886); font-weight: 600 }
header img { flex: none; height: 2.5rem; max-width: 50%; object-fit: contain }
h1 { font-size: 1.5rem; line-height: 1.25 }
label { display: block; margin: 1rem 0 }
input, button, select { font: inherit }
input:not([type=checkbox], [type=radio]), select, button, .button {
  display: block; width: 100%; min-height: 2.75rem; padding: .55rem .75rem; border-radius: .375rem }
input, select { margin-top: .25rem; border: 1px solid #888 }
[type=checkbox], [type=radio] { width: 1.25rem; height: 1.25rem; margin: 0 .5rem 0 0; vertical-align: -.25rem;
  accent-color: var(--accent, auto) }
button, .button { margin: 1rem 0; border: 0; background: var(--accent, #0b57d0); color: var(--on-accent, #fff);
  font-weight: 600; text-align: center; text-decoration: none; cursor: pointer }
.secondary { border: 1px solid #888; background: none; color: inherit }
.danger { background: #b3261e; color: #fff }
:focus-visible { outline: 3px solid #4c8df6; outline-offset: 2px }
[role=alert]:not(:empty) { padding: .75rem; border-left: 4px solid #d93025; background: #d9302520 }
`;

const STYLE_SOURCE = hashSource(STYLE);

export function tenantName(tenant: Tenant): string {
  return tenant.settings.display_name ?? tenant.serverName;
}

export function page(tenant: Tenant, { title, body, error, status = 200, script, allow = {} }: Page): Reply {
  const { logo_url: logo, accent_color: color } = tenant.settings.branding;
  const image = logo && html`<img src="${logo}" alt="" referrerpolicy="no-referrer" />`;
  const accent = color && accentStyle(color);
  const { markup } = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · ${tenantName(tenant)}</title>
        ${new Html(`<style>${STYLE}</style>`)} ${accent && new Html(`<style>${accent}</style>`)}
      </head>
      <body>
        <header>${image}${tenantName(tenant)}</header>
        <main>
          <h1>${title}</h1>
          ${error !== undefined && html`<p role="alert">${error}</p>`} ${body}
        </main>
        ${script !== undefined && new Html(`<script>${script}</script>`)}
      </body>
    </html>`;
  const policy = [
    "default-src 'none'; base-uri 'none'; frame-ancestors 'none'",
    directive("style-src", STYLE_SOURCE, accent && hashSource(accent)),
    directive("img-src", logo && new URL(logo).origin),
    directive("script-src", script && hashSource(script), allow["script-src"]),
    directive("frame-src", allow["frame-src"]),
    directive("connect-src", allow["connect-src"]),
    directive("form-action", "'self'", allow["form-action"]),
  ];
  const headers = {
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": policy.join("; "),
    "cache-control": "no-store",
    "referrer-policy": "strict-origin",
    "x-content-type-options": "nosniff",
  };
  return Reply.bytes(markup, headers, status);
}

export function redirect(url: URL, status: 302 | 303 = 303): Reply {
  return Reply.bytes("", { location: url.href, "cache-control": "no-store" }, status);
}

function directive(name: string, ...sources: readonly (string | undefined)[]): string {
  return `${name} ${sources.filter(Boolean).join(" ") || "'none'"}`;
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
