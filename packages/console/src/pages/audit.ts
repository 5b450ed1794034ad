import type * as z from "zod/mini";
import { ask } from "../api.ts";
import { pagedTable } from "../parts/lists.ts";
import { moment, section, tenantLink, twoLines } from "../parts/text.ts";
import { Audit, Settings } from "../replies.ts";

/** That of one tenant, or of all. */
export async function auditLog(serverName?: string): Promise<HTMLElement> {
  const list = await pagedTable<z.output<typeof Audit>["entries"][number]>({
    label: "Audit log",
    empty: "Nothing has been done yet.",
    columns: [
      { title: "Action", cell: (entry) => twoLines(entry.action, describe(entry.details)) },
      serverName === undefined && {
        title: "Tenant",
        cell: ({ server_name: name }) => name !== null && tenantLink(name),
      },
      { title: "By", cell: (entry) => entry.actor },
      { title: "When", cell: (entry) => moment(entry.at) },
    ],
    async load({ from }) {
      const { entries, next } = await ask("/audit", Audit, { query: { from, server_name: serverName } });
      return { rows: entries, next };
    },
  });
  return section(
    "What operators have done",
    "Here, through the API, or with the command. The newest is first.",
    list,
  );
}

function describe(details: unknown): string {
  const inWords = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  return Object.entries(Settings.safeParse(details).data ?? {})
    .map(([name, value]) => `${name}: ${[value].flat().map(inWords).join(", ") || "nothing"}`)
    .join(" · ");
}
