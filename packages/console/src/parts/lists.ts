// The two ways in which a list goes on after it is first shown: by pages, or by following the server.

import { button, fill, h } from "../dom.ts";
import { table, type TableSpec } from "./table.ts";
import { problem } from "./text.ts";

const TYPING_PAUSE_MS = 200;
const REFRESH_MS = 3000;

interface PagedSpec<Row> extends TableSpec<Row> {
  /** The label of a search box, if there is to be one. */
  readonly search?: string;
  load(query: { from?: string; search?: string }): Promise<{ rows: Row[]; next?: string }>;
}

export async function pagedTable<Row>(spec: PagedSpec<Row>): Promise<HTMLElement> {
  const box = h("input", { type: "search", "aria-label": spec.search, placeholder: spec.search });
  const [problems, results] = [h("div"), h("div")];
  const total = h("small", { role: "status" });
  let loads = 0;

  async function load(earlier: Row[], query: { from?: string; search?: string }): Promise<void> {
    const own = ++loads;
    const page = await spec.load(query);
    if (own !== loads) return;
    const rows = [...earlier, ...page.rows];
    const more = button("Show more", () => report(load(rows, { ...query, from: page.next })));
    const empty = query.search ? `Nothing matches “${query.search}”.` : spec.empty;
    fill(problems);
    fill(results, table({ ...spec, empty }, rows), page.next !== undefined && more);
    total.textContent = page.next === undefined ? `${rows.length} in all` : `The first ${rows.length}`;
    const firstNew = earlier.length > 0 && results.querySelectorAll<HTMLElement>("tbody tr")[earlier.length];
    if (firstNew) Object.assign(firstNew, { tabIndex: -1 }).focus();
  }

  function report(loading: Promise<void>): void {
    loading.catch((error: unknown) => fill(problems, problem(error)));
  }

  let typing: number | undefined;
  box.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(() => report(load([], { search: box.value.trim() })), TYPING_PAUSE_MS);
  });
  await load([], {});
  return h(
    "div",
    {},
    spec.search !== undefined && h("div", { class: "toolbar" }, box, total),
    problems,
    results,
  );
}

/** Draws itself again for as long as it is on the page, except while it is unseen or someone is using it. */
export async function live(draw: () => Promise<HTMLElement>): Promise<HTMLElement> {
  const [problems, results] = [h("div"), h("div", {}, await draw())];
  const inUse = (): boolean =>
    results.contains(document.activeElement) ||
    (getSelection()?.type === "Range" && results.contains(getSelection()?.anchorNode ?? null));

  async function refresh(): Promise<void> {
    if (!results.isConnected) return;
    try {
      const fresh = !document.hidden && (await draw());
      if (fresh && !inUse() && !fresh.isEqualNode(results.firstChild)) fill(results, fresh);
      fill(problems);
    } catch (error) {
      if (!problems.hasChildNodes()) fill(problems, problem(error));
    }
    setTimeout(() => void refresh(), REFRESH_MS);
  }

  setTimeout(() => void refresh(), REFRESH_MS);
  return h("div", {}, problems, results);
}
