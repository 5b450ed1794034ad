import { ask, tenantPath } from "../api.ts";
import { fill, h } from "../dom.ts";
import { count } from "../format.ts";
import { form } from "../parts/forms.ts";
import { live } from "../parts/lists.ts";
import { table } from "../parts/table.ts";
import { badge, moment, section, tenantLink, twoLines } from "../parts/text.ts";
import { Destinations, Findings } from "../replies.ts";

const LIMIT = 200;

/** Those of one tenant, or of all. */
export function failingDestinations(serverName?: string): Promise<HTMLElement> {
  return live(async () => {
    const query = { server_name: serverName, limit: LIMIT };
    const { destinations } = await ask("/failing-destinations", Destinations, { query });
    const list = table(
      {
        label: "Failing destinations",
        empty: "No delivery is failing.",
        columns: [
          { title: "Destination", cell: (row) => row.destination },
          serverName === undefined && { title: "Tenant", cell: (row) => tenantLink(row.server_name) },
          { title: "Failures", numeric: true, cell: (row) => count(row.failures) },
          { title: "Queued events", numeric: true, cell: (row) => count(row.queued_events) },
          { title: "Last failure", cell: (row) => moment(row.failed_at) },
          { title: "Next attempt", cell: (row) => moment(row.retry_at) },
        ],
      },
      destinations,
    );
    const cut = destinations.length === LIMIT ? ` Only the latest ${LIMIT} are shown.` : "";
    return section("Failing destinations", `Servers that the last delivery did not reach.${cut}`, list);
  });
}

export function outsideChecks(serverName: string): HTMLElement {
  const results = h("div", { "aria-live": "polite" });
  const run = form({
    content: [results],
    action: "Run the checks",
    style: "plain",
    async submit() {
      const { findings } = await ask(tenantPath(serverName, "/checks"), Findings);
      const list = table(
        {
          label: "Checks",
          empty: "Nothing was checked.",
          columns: [
            { title: "Check", cell: (finding) => finding.check },
            { title: "Result", cell: (finding) => badge(finding.result) },
            { title: "Seen", cell: (finding) => twoLines(finding.detail, finding.fix) },
          ],
        },
        findings,
      );
      fill(results, list);
    },
  });
  return section(
    "Seen from outside",
    "Calls the tenant as other servers and clients do, and says how to fix what fails.",
    run,
  );
}
