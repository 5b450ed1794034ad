import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { randomToken, readOperatorText, type Settings } from "@insula/runtime";
import { startPostgres } from "../postgres/server.ts";
import type { ProcessLife } from "../process-life.ts";

const SECRET_KEY = "secret-key";
export const OPERATOR_TOKEN_FILE = "operator-token";

/** Supplies from the data folder, which must be locked, the database and the key that the settings lack. */
export async function withLocalStorage(settings: Settings, life: ProcessLife): Promise<Settings> {
  const folder = resolve(settings.dataDir);
  const secretKey = settings.secretKey ?? (await keptSecret(join(folder, SECRET_KEY)));
  if (settings.databaseUrl !== undefined) return { ...settings, secretKey };
  const postgres = await startPostgres(
    {
      cluster: join(folder, "postgres"),
      log: join(folder, "postgres.log"),
      password: await keptSecret(join(folder, "postgres-password")),
      // Beyond the pool: locks, migrations, and commands that run beside the server.
      parameters: { max_connections: settings.databasePoolSize + 50 },
    },
    life,
  );
  return { ...settings, secretKey, databaseUrl: postgres.url };
}

/** The given one, or else the one in the data folder, which must be locked. */
export async function operatorTokenOf({ operatorToken, dataDir }: Settings): Promise<string> {
  return operatorToken ?? keptSecret(join(resolve(dataDir), OPERATOR_TOKEN_FILE));
}

export function storedSecretKey(folder: string): Promise<string | undefined> {
  return readSecret(join(folder, SECRET_KEY));
}

async function readSecret(path: string): Promise<string | undefined> {
  return (fs.existsSync(path) && (await readOperatorText(path)).trim()) || undefined;
}

async function keptSecret(path: string): Promise<string> {
  const kept = await readSecret(path);
  if (kept !== undefined) return kept;
  const secret = randomToken("");
  fs.writeFileSync(path, `${secret}\n`, { mode: 0o600, flush: true });
  return secret;
}
