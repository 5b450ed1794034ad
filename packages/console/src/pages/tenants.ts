import { ask } from "../api.ts";
import { h } from "../dom.ts";
import { bytes, count } from "../format.ts";
import { hrefOf, type Page } from "../navigation.ts";
import { pagedTable } from "../parts/lists.ts";
import type { Column } from "../parts/table.ts";
import { badge, heading, moment, tenantLink, twoLines } from "../parts/text.ts";
import { type Tenant, Tenants } from "../replies.ts";

type Row = Omit<Tenant, "settings">;

function figure(title: string, key: keyof NonNullable<Row["usage"]>, format = count): Column<Row> {
  return {
    title,
    numeric: true,
    cell: ({ usage }) => (usage === undefined ? "unknown" : format(usage[key])),
  };
}

export async function tenantsPage(): Promise<Page> {
  const list = await pagedTable<Row>({
    label: "Tenants",
    search: "Search by server name or host",
    empty: "There are no tenants yet.",
    columns: [
      { title: "Server name", cell: (row) => twoLines(tenantLink(row.server_name), row.hosts.join(", ")) },
      { title: "Status", cell: (row) => badge(row.status) },
      figure("Users", "users"),
      figure("Monthly active", "monthly_active_users"),
      figure("Media", "media_bytes", bytes),
      { title: "Created", cell: (row) => moment(row.created_at) },
    ],
    async load(query) {
      const { tenants, next } = await ask("/tenants", Tenants, { query });
      return { rows: tenants, next };
    },
  });
  const create = h("a", { href: hrefOf("new"), class: "button primary" }, "New tenant");
  return { title: "Tenants", content: [heading("Tenants", h("div", { class: "actions" }, create)), list] };
}
