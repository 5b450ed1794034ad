import * as operations from "@insula/operator";
import { StartupError } from "@insula/runtime";
import { stringify } from "yaml";
import { bytesOf, table, timeOf } from "../tables.ts";
import { type Invocation, operate, tenantNamed, withoutDefaults } from "./operate.ts";

const PAGE = 1000;

async function allPages<Page extends { next?: string }>(
  read: (query: { from: string | undefined; limit: number }) => Promise<Page>,
): Promise<Page[]> {
  const pages: Page[] = [];
  do pages.push(await read({ from: pages.at(-1)?.next, limit: PAGE }));
  while (pages.at(-1)?.next !== undefined);
  return pages;
}

function scopeOf({ args, options }: Invocation): { server_name: string | undefined; limit: number } {
  return { server_name: args[0], limit: options.limit ?? 100 };
}

export function list(invocation: Invocation): Promise<void> {
  return operate(
    invocation,
    async (operator) => {
      const pages = await allPages((query) => operations.listTenants.run(operator, { query }));
      return { tenants: pages.flatMap(({ tenants }) => tenants) };
    },
    ({ tenants }) =>
      table(tenants, {
        "server name": (tenant) => tenant.server_name,
        status: (tenant) => tenant.status,
        database: (tenant) => tenant.database,
        users: ({ usage }) => usage?.users,
        "monthly active": ({ usage }) => usage?.monthly_active_users,
        media: ({ usage }) => usage && bytesOf(usage.media_bytes),
        hosts: (tenant) => tenant.hosts.join(" "),
      }),
  );
}

export function get(invocation: Invocation): Promise<void> {
  return operate(
    invocation,
    (operator) => withoutDefaults(operations.getTenant.run(operator, { params: tenantNamed(invocation) })),
    ({ server_name, hosts, settings, status, database, created_at }) =>
      `# ${status}, on the database ${database}; created ${timeOf(created_at)}\n${stringify({ server_name, hosts, ...settings }).trimEnd()}`,
  );
}

export function keys(invocation: Invocation): Promise<void> {
  return operate(
    invocation,
    (operator) => operations.listKeys.run(operator, { params: tenantNamed(invocation) }),
    ({ current, old }) =>
      table([{ ...current, expired_at: null }, ...old], {
        key: (key) => key.key_id,
        "public key": (key) => key.public_key,
        "valid until": (key) => timeOf(key.expired_at) ?? "in use",
      }),
  );
}

export function usage(invocation: Invocation): Promise<void> {
  const input = { params: tenantNamed(invocation), query: { days: invocation.options.days ?? 30 } };
  return operate(
    invocation,
    (operator) => operations.getUsage.run(operator, input),
    ({ days }) =>
      table(days, {
        day: (figures) => figures.day,
        users: (figures) => figures.users,
        "daily active": (figures) => figures.daily_active_users,
        "monthly active": (figures) => figures.monthly_active_users,
        rooms: (figures) => figures.rooms,
        events: (figures) => figures.events,
        media: (figures) => bytesOf(figures.media_bytes),
      }),
  );
}

export function users(invocation: Invocation): Promise<void> {
  const params = tenantNamed(invocation);
  const { search } = invocation.options;
  const flags = ["admin", "guest", "service", "locked", "suspended", "deactivated"] as const;
  return operate(
    invocation,
    async (operator) => {
      const pages = await allPages((page) =>
        operations.listUsers.run(operator, { params, query: { ...page, search } }),
      );
      return { users: pages.flatMap((page) => page.users) };
    },
    (result) =>
      table(result.users, {
        user: (user) => user.user_id,
        name: (user) => user.display_name,
        devices: (user) => user.devices,
        "last seen": (user) => timeOf(user.last_seen_at),
        flags: (user) => flags.filter((flag) => user[flag]).join(" "),
      }),
  );
}

export function jobs(invocation: Invocation): Promise<void> {
  return operate(
    invocation,
    (operator) => operations.listJobs.run(operator, { query: scopeOf(invocation) }),
    (result) =>
      table(result.jobs, {
        tenant: (job) => job.server_name,
        kind: (job) => job.kind,
        key: (job) => job.key,
        state: (job) => job.state,
        attempts: (job) => job.attempts,
        due: (job) => timeOf(job.run_at),
      }),
  );
}

export function failing(invocation: Invocation): Promise<void> {
  return operate(
    invocation,
    (operator) => operations.listFailingDestinations.run(operator, { query: scopeOf(invocation) }),
    ({ destinations }) =>
      table(destinations, {
        tenant: (row) => row.server_name,
        destination: (row) => row.destination,
        failures: (row) => row.failures,
        queued: (row) => row.queued_events,
        "last failure": (row) => timeOf(row.failed_at),
        "next attempt": (row) => timeOf(row.retry_at),
      }),
  );
}

export function audit(invocation: Invocation): Promise<void> {
  const query = scopeOf(invocation);
  const { admins } = invocation.options;
  if (admins && query.server_name === undefined) throw new StartupError("--admins needs a tenant's name");
  return operate(
    invocation,
    (operator) =>
      admins
        ? operations.listAdminActions.run(operator, { params: tenantNamed(invocation), query })
        : operations.listOperatorActions.run(operator, { query }),
    ({ entries }) =>
      table(entries, {
        time: (entry) => timeOf(entry.at),
        tenant: (entry) => entry.server_name,
        actor: (entry) => entry.actor,
        action: (entry) => entry.action,
        details: (entry) => JSON.stringify(entry.details).replace(/^{}$/, ""),
      }),
  );
}
