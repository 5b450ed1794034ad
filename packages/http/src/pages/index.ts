export { isAppUrl } from "./app-url.ts";
export { field, form, hidden, readForm } from "./forms.ts";
export { Html, html } from "./html.ts";
export { type Page, page, redirect, tenantName } from "./layout.ts";
export { pageEndpoints, type Visit } from "./page-endpoints.ts";
