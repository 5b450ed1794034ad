import { type Child, h } from "../dom.ts";
import { fromNow } from "../format.ts";
import { hrefOf } from "../navigation.ts";

/** The colour of each word that the API has for a state. Any other is grey. */
const TONES = {
  good: ["active", "done", "ok"],
  busy: ["running", "moving", "importing", "admin"],
  warning: ["suspended", "retrying", "warning", "locked"],
  bad: ["failed", "deleting", "deactivated"],
};

export function badge(word: string): HTMLElement {
  const [tone = ""] = Object.entries(TONES).find(([, words]) => words.includes(word)) ?? [];
  return h("span", { class: `badge ${tone}` }, word);
}

export function heading(title: string, ...beside: Child[]): HTMLElement {
  return h("div", { class: "heading" }, h("h1", { tabindex: -1 }, title), ...beside);
}

export function section(title: string, about: string, ...content: Child[]): HTMLElement {
  return h("section", {}, h("h2", {}, title), h("p", { class: "about" }, about), ...content);
}

export function problem(error: unknown): HTMLElement {
  return h(
    "p",
    { role: "alert", class: "callout bad" },
    error instanceof Error ? error.message : String(error),
  );
}

/** A line, with a fainter one below it. */
export function twoLines(first: Child, second: Child): HTMLElement {
  return h("div", {}, first, second && h("small", {}, second));
}

export function moment(time: number): HTMLElement {
  const date = new Date(time);
  return h("time", { datetime: date.toISOString(), title: date.toLocaleString() }, fromNow(time));
}

export function tenantLink(serverName: string): HTMLElement {
  return h("a", { href: hrefOf("tenants", serverName) }, serverName);
}
