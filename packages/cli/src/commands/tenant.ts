import * as operations from "@insula/operator";
import { isServerName } from "@insula/protocol";
import { readOperatorText, StartupError } from "@insula/runtime";
import { readTenantFile } from "../tenant-file.ts";
import { type Invocation, operate, tenantNamed, withoutDefaults } from "./operate.ts";

const OUTCOMES = { created: "Created", updated: "Updated", unchanged: "Unchanged" };

export function create(invocation: Invocation): Promise<void> {
  const params = tenantNamed(invocation);
  const { host: hosts = [], database, ifMissing } = invocation.options;
  const invalid = [params.serverName, ...hosts].find((name): boolean => !isServerName(name));
  if (invalid !== undefined) throw new StartupError(`"${invalid}" is not a host name, such as example.org`);
  return operate(
    invocation,
    async (operator) => {
      if (await operator.platform.store.tenants.find(params)) {
        if (ifMissing)
          return {
            ...(await withoutDefaults(operations.getTenant.run(operator, { params }))),
            outcome: "unchanged",
          } as const;
        throw new StartupError(
          `The tenant ${params.serverName} exists: change it with "insula tenant apply"`,
        );
      }
      return withoutDefaults(operations.applyTenant.run(operator, { params, body: { hosts, database } }));
    },
    ({ server_name: name, outcome }) => `${OUTCOMES[outcome]} ${name}`,
  );
}

export async function apply(invocation: Invocation): Promise<void> {
  const entries = await readTenantFile(invocation.args[0] ?? "");
  await operate(
    invocation,
    async (operator) => {
      const tenants = [];
      for (const body of entries) {
        const { server_name: serverName } = body;
        const { outcome } = await operations.applyTenant.run(operator, { params: { serverName }, body });
        if (!invocation.options.json) process.stdout.write(`${OUTCOMES[outcome]} ${serverName}\n`);
        tenants.push({ server_name: serverName, outcome });
      }
      return { tenants };
    },
    () => "",
  );
}

export function suspend(invocation: Invocation): Promise<void> {
  const input = { params: tenantNamed(invocation), body: { reason: invocation.options.reason || undefined } };
  return operate(
    invocation,
    (operator) => withoutDefaults(operations.suspendTenant.run(operator, input)),
    ({ server_name: name }) => `Suspended ${name}`,
  );
}

export function resume(invocation: Invocation): Promise<void> {
  return operate(
    invocation,
    (operator) => withoutDefaults(operations.resumeTenant.run(operator, { params: tenantNamed(invocation) })),
    ({ server_name: name }) => `Resumed ${name}`,
  );
}

export function rotateKey(invocation: Invocation): Promise<void> {
  const params = tenantNamed(invocation);
  return operate(
    invocation,
    (operator) => operations.rotateKey.run(operator, { params }),
    ({ current }) => `${params.serverName} now signs with ${current.key_id}`,
  );
}

export async function importKey(invocation: Invocation): Promise<void> {
  const params = tenantNamed(invocation);
  const body = { key_file: await readOperatorText(invocation.args[1] ?? "") };
  await operate(
    invocation,
    (operator) => operations.importKeys.run(operator, { params, body }),
    ({ current }) => `${params.serverName} now signs with ${current.key_id}`,
  );
}
