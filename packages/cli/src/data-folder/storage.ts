import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { randomToken, type Settings } from "@insula/runtime";
import { startPostgres } from "../postgres/server.ts";
import type { ProcessLife } from "../process-life.ts";

const SECRET_KEY = "secret-key";
export const OPERATOR_TOKEN_FILE = "operator-token";

/** Supplies from the data folder, which must be locked, the database and the key that the settings lack. */
export async function withLocalStorage(settings: Settings, life: ProcessLife): Promise<Settings> {
  const folder = resolve(settings.dataDir);
  const secretKey = settings.secretKey ?? keptSecret(join(folder, SECRET_KEY));
  if (settings.databaseUrl !== undefined) return { ...settings, secretKey };
  const postgres = await startPostgres(
    {
      cluster: join(folder, "postgres"),
      log: join(folder, "postgres.log"),
      password: keptSecret(join(folder, "postgres-password")),
      // Beyond the pool: locks, migrations, and commands that run beside the server.
      parameters: { max_connections: settings.databasePoolSize + 50 },
    },
    life,
  );
  return { ...settings, secretKey, databaseUrl: postgres.url };
}

/** The given one, or else the one in the data folder, which must be locked. */
export function operatorTokenOf({ operatorToken, dataDir }: Settings): string {
  return operatorToken ?? keptSecret(join(resolve(dataDir), OPERATOR_TOKEN_FILE));
}

export function storedSecretKey(folder: string): string | undefined {
  return readSecret(join(folder, SECRET_KEY));
}

function readSecret(path: string): string | undefined {
  return (fs.existsSync(path) && fs.readFileSync(path, "utf8").trim()) || undefined;
}

function keptSecret(path: string): string {
  const kept = readSecret(path);
  if (kept !== undefined) return kept;
  const secret = randomToken("");
  fs.writeFileSync(path, `${secret}\n`, { mode: 0o600, flush: true });
  return secret;
}
