import { type Child, h } from "./dom.ts";

export interface Page {
  readonly title: string;
  readonly content: readonly Child[];
}

/** Says what was just done. It outlives the page, so that a screen reader hears it. */
export const notice = h("div", { role: "status", class: "notice" });

/** The address of a page. Addresses are fragments, so the server has one page to serve. */
export function hrefOf(...segments: string[]): string {
  return `#/${segments.map(encodeURIComponent).join("/")}`;
}

export function currentSegments(): string[] {
  return location.hash.slice(2).split("/").filter(Boolean).map(decodeURIComponent);
}

/** Shows the page afresh, even if it is the present one. */
export function go(href: string, done?: string): void {
  if (href !== location.hash) history.pushState(null, "", href);
  dispatchEvent(new HashChangeEvent("hashchange"));
  if (done === undefined) return;
  const message = h("p", {}, done);
  message.addEventListener("animationend", () => message.remove());
  notice.replaceChildren(message);
}

export function links(
  label: string,
  items: readonly (readonly [string, string])[],
  current: string,
): HTMLElement {
  return h(
    "nav",
    { "aria-label": label },
    ...items.map(([text, href]) => h("a", { href, "aria-current": href === current && "page" }, text)),
  );
}
