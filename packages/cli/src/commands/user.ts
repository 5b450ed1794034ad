import { createUser } from "@insula/accounts";
import { ServerName } from "@insula/protocol";
import { type Settings, StartupError } from "@insula/runtime";
import type { TenantDirectory } from "@insula/tenants";
import { administer } from "../administration.ts";
import { readPassword } from "../password-input.ts";
import { runOnce } from "../process-life.ts";

export async function createAccount(
  user: string,
  options: { readonly password?: string; readonly admin?: boolean },
  settings: Settings,
): Promise<void> {
  const [, localpart = "", serverName] = /^@?([^:]*)(?::(.*))?$/s.exec(user) ?? [];
  const password = options.password ?? (await readPassword());
  if (password === "") throw new StartupError("The password is empty: give --password, or pipe one in");
  await runOnce(settings, async (life) => {
    const { tenants, platform, publish } = await administer(settings, life);
    const name = serverName ?? platform.settings.serverName ?? (await onlyTenant(tenants));
    // The first account of a data folder may be made before its first start.
    if (settings.databaseUrl === undefined && (await tenants.list()).length === 0) {
      const first = ServerName.safeParse(name);
      if (first.success) await tenants.ensure({ serverName: first.data });
    }
    const tenant = await tenants.byName(name);
    if (tenant === undefined)
      throw new StartupError(`There is no tenant "${name}": see "insula tenant list"`);
    const userId = await createUser(tenant, { localpart, password, admin: options.admin });
    await publish();
    process.stdout.write(`Created ${userId}\n`);
  });
}

async function onlyTenant(tenants: TenantDirectory): Promise<string> {
  const [first, second] = await tenants.list();
  if (second) throw new StartupError("There are several tenants: give a whole user id, or --server-name");
  return first?.serverName ?? "localhost";
}
