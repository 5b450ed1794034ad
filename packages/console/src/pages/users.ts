import type * as z from "zod/mini";
import { ask, tenantPath } from "../api.ts";
import { h } from "../dom.ts";
import { count } from "../format.ts";
import { pagedTable } from "../parts/lists.ts";
import { badge, moment, twoLines } from "../parts/text.ts";
import { type User, Users } from "../replies.ts";

const MARKS = ["admin", "guest", "service", "locked", "suspended", "deactivated"] as const;

export function users(serverName: string): Promise<HTMLElement> {
  return pagedTable<z.output<typeof User>>({
    label: "Users",
    search: "Search by name",
    empty: "No one has an account yet.",
    columns: [
      { title: "User", cell: (user) => twoLines(user.user_id, user.display_name) },
      {
        title: "Account",
        cell(user) {
          const marks = MARKS.filter((mark) => user[mark]);
          return h("div", { class: "badges" }, ...(marks.length > 0 ? marks : ["ordinary"]).map(badge));
        },
      },
      { title: "Devices", numeric: true, cell: (user) => count(user.devices) },
      {
        title: "Last seen",
        cell: (user) => (user.last_seen_at === null ? "unknown" : moment(user.last_seen_at)),
      },
      { title: "Created", cell: (user) => moment(user.created_at) },
    ],
    async load(query) {
      const { users: rows, next } = await ask(tenantPath(serverName, "/users"), Users, { query });
      return { rows, next };
    },
  });
}
