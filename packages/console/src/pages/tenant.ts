import { ask, tenantPath } from "../api.ts";
import { h } from "../dom.ts";
import { hrefOf, links, type Page } from "../navigation.ts";
import { badge, heading, moment, problem } from "../parts/text.ts";
import { Tenant } from "../replies.ts";
import { auditLog } from "./audit.ts";
import { failingDestinations, outsideChecks } from "./federation.ts";
import { jobs } from "./jobs.ts";
import { settingsForm } from "./settings.ts";
import { standingButtons } from "./standing.ts";
import { usage } from "./usage.ts";
import { users } from "./users.ts";

const TABS: Readonly<Record<string, (serverName: string, tenant: Tenant) => Promise<HTMLElement>>> = {
  Usage: usage,
  Users: users,
  Jobs: jobs,
  Federation: async (name) => h("div", {}, await failingDestinations(name), outsideChecks(name)),
  Audit: auditLog,
  Settings: async (_name, tenant) => settingsForm(tenant),
};

export async function tenantPage(serverName: string, segment = "usage"): Promise<Page> {
  const [title, show] = Object.entries(TABS).find(([name]) => name.toLowerCase() === segment) ?? [];
  if (show === undefined) throw new Error("The console has no such page.");
  const tenant = await ask(tenantPath(serverName), Tenant);
  const tabs = Object.keys(TABS).map(
    (name) => [name, hrefOf("tenants", serverName, name.toLowerCase())] as const,
  );
  const hosts = tenant.hosts.length > 0 && ` · also at ${tenant.hosts.join(", ")}`;
  return {
    title: `${title} · ${serverName}`,
    content: [
      heading(serverName, badge(tenant.status), standingButtons(tenant)),
      h(
        "p",
        { class: "about" },
        "Created ",
        moment(tenant.created_at),
        ` · on the database ${tenant.database}`,
        hosts,
      ),
      tenant.suspension !== undefined &&
        h("p", { class: "callout warning" }, `Its users are told: ${tenant.suspension}`),
      links("Tenant", tabs, hrefOf("tenants", serverName, segment)),
      // While a tenant is moved its data cannot be read, but its jobs show how far the move has got.
      await show(serverName, tenant).catch(problem),
    ],
  };
}
