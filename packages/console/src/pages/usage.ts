import { ask, tenantPath } from "../api.ts";
import { fill, h } from "../dom.ts";
import { bytes, count } from "../format.ts";
import { graph } from "../parts/graph.ts";
import { table } from "../parts/table.ts";
import { problem } from "../parts/text.ts";
import { Usage } from "../replies.ts";

const FIGURES = [
  { key: "users", title: "Users", format: count },
  { key: "monthly_active_users", title: "Monthly active", format: count },
  { key: "daily_active_users", title: "Daily active", format: count },
  { key: "rooms", title: "Rooms", format: count },
  { key: "events", title: "Events", format: count },
  { key: "media_bytes", title: "Media", format: bytes },
] as const;

const PERIODS = [30, 90, 365];

export async function usage(serverName: string): Promise<HTMLElement> {
  const period = h(
    "select",
    { "aria-label": "Period" },
    ...PERIODS.map((days) => h("option", { value: days }, `Last ${days} days`)),
  );
  const results = h("div");

  async function load(): Promise<void> {
    const chosen = period.value;
    const { current, quotas, days } = await ask(tenantPath(serverName, "/usage"), Usage, {
      query: { days: chosen },
    });
    if (chosen !== period.value) return;
    const cards = FIGURES.map(({ key, title, format }) => {
      const quota = quotas[key];
      const points = days.map((figures) => ({ day: figures.day, value: figures[key] }));
      const ofQuota = quota !== undefined && h("small", {}, ` of ${format(quota)}`);
      return h(
        "section",
        { class: "card figure", "aria-label": title },
        h("h2", {}, title),
        h("p", {}, format(current[key]), ofQuota, quota !== undefined && meter(current[key], quota)),
        graph(title, points, format),
      );
    });
    type Day = (typeof days)[number];
    const columns = FIGURES.map(({ key, title, format }) => ({
      title,
      numeric: true,
      cell: (row: Day) => format(row[key]),
    }));
    const byDay = table<Day>(
      {
        label: "Usage by day",
        empty: "Nothing yet.",
        columns: [{ title: "Day (UTC)", cell: ({ day }) => day }, ...columns],
      },
      days.toReversed(),
    );
    fill(
      results,
      h("div", { class: "figures" }, ...cards),
      h("details", {}, h("summary", {}, "Figures by day"), byDay),
    );
  }

  period.addEventListener(
    "change",
    () => void load().catch((error: unknown) => fill(results, problem(error))),
  );
  await load();
  return h("div", {}, h("div", { class: "toolbar" }, period), results);
}

function meter(used: number, quota: number): HTMLElement {
  const share = quota === 0 ? 1 : used / quota;
  const tone = share >= 1 ? "bad" : share >= 0.8 && "warning";
  return h("progress", { value: share, class: tone, "aria-label": "Share of the quota used" });
}
