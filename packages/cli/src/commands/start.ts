import { forgetDeletedTenants } from "@insula/operator/upkeep";
import { join } from "node:path";
import { ServerName } from "@insula/protocol";
import type { Settings } from "@insula/runtime";
import { lockDataFolder } from "../data-folder/lock.ts";
import { OPERATOR_TOKEN_FILE, operatorTokenOf, withLocalStorage } from "../data-folder/storage.ts";
import { freePort } from "../free-port.ts";
import { openPlatform } from "../platform.ts";
import { runUntilStopped } from "../process-life.ts";
import { listenersOf } from "../server/listeners.ts";
import { serveOps } from "../server/ops.ts";
import { openTenants, runServices } from "../server/run-services.ts";
import { SERVICE_NAMES } from "../services.ts";

export function start(given: Settings): Promise<void> {
  const serverName = ServerName.parse(given.serverName ?? "localhost");
  return runUntilStopped(given, async (life) => {
    const lock = await lockDataFolder(given.dataDir, life.lifecycle);
    const operatorToken = await operatorTokenOf(given);
    const ops = await serveOps({ ...given, operatorToken }, life.lifecycle);
    // The port is part of the tenant's default public_url.
    const chosen = { ...given, serverName, port: given.port || (await freePort()) };
    const listeners = await listenersOf(chosen);
    const settings = await withLocalStorage(chosen, life);
    const platform = await openPlatform(settings, life);
    const tenants = await openTenants(platform);
    await tenants.ensure({ serverName });
    const urls = await runServices(SERVICE_NAMES, { platform, tenants }, listeners);
    lock.share(settings, () => tenants.refresh().then(() => forgetDeletedTenants(platform)));
    ops.becomeReady({ platform, tenants });
    process.stdout.write(
      `Insula is serving ${serverName} at ${urls.join(" and ")}\n` +
        `To make an account, run: ${accountCommand(settings)}\n` +
        `${consoleAdvice(ops.url, given)}\n`,
    );
  });
}

function consoleAdvice(url: string | undefined, { operatorToken, dataDir }: Settings): string {
  if (url === undefined) return "For the web console, start with --ops-port 9000";
  const place =
    operatorToken === undefined ? `in ${join(dataDir, OPERATOR_TOKEN_FILE)}` : "INSULA_OPERATOR_TOKEN";
  return `The web console is at ${url} and its token is ${place}`;
}

function accountCommand({ dataDir }: Settings): string {
  const insula = process.env["npm_package_name"] === "insula" ? "npm run -s insula --" : "insula";
  const quoted = /^[\w./-]+$/.test(dataDir) ? dataDir : `'${dataDir.replaceAll("'", String.raw`'\''`)}'`;
  return `${insula} user create alice${dataDir === "./data" ? "" : ` --data-dir ${quoted}`}`;
}
