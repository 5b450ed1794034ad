import { applyTenant, getTenant, type Operator } from "@insula/operator";
import { readOperatorFile, StartupError } from "@insula/runtime";
import { parseStoredSettings, Registration } from "@insula/tenants";
import { type Invocation, operate, tenantNamed } from "./operate.ts";

/** Keeps the tenant's hosts and other settings as they were given. */
async function editRegistrations(
  operator: Operator,
  params: { serverName: string },
  edit: (registrations: Registration[]) => Registration[],
): Promise<void> {
  const { hosts, settings } = await getTenant.run(operator, { params });
  const { application_services: before } = parseStoredSettings(settings);
  await applyTenant.run(operator, {
    params,
    body: { ...settings, hosts, application_services: edit(before) },
  });
}

export async function add(invocation: Invocation): Promise<void> {
  const added = await readOperatorFile(invocation.args[1] ?? "", Registration);
  await operate(
    invocation,
    async (operator) => {
      await editRegistrations(operator, tenantNamed(invocation), (registrations) => {
        const others = registrations.filter(({ id }) => id !== added.id);
        const twin = others.find(({ as_token }) => as_token === added.as_token);
        if (twin) throw new StartupError(`The bridge ${twin.id} has the same as_token: give each its own`);
        return [...others, added];
      });
      return { id: added.id, url: added.url };
    },
    ({ id, url }) =>
      url === null
        ? `Registered ${id}`
        : `Registered ${id}. If ${new URL(url).hostname} is a private address, the server needs it in INSULA_BRIDGE_ALLOW.`,
  );
}

export function remove(invocation: Invocation): Promise<void> {
  const [, removed] = invocation.args;
  return operate(
    invocation,
    async (operator) => {
      await editRegistrations(operator, tenantNamed(invocation), (registrations) => {
        const ids = registrations.map(({ id }) => id);
        if (ids.some((id) => id === removed)) return registrations.filter(({ id }) => id !== removed);
        throw new StartupError(`There is no bridge ${removed}. The tenant has: ${ids.join(", ") || "none"}`);
      });
      return { id: removed };
    },
    ({ id }) => `Removed ${id}`,
  );
}
