import { createSealer, randomToken, type Settings } from "@insula/runtime";
import { MAIN_DATABASE, openStore } from "@insula/store";
import { locateStorage } from "../administration.ts";
import { patience } from "../patience.ts";
import { required } from "../platform.ts";
import { runOnce } from "../process-life.ts";

export function migrate(settings: Settings, additiveOnly: boolean): Promise<void> {
  return runOnce(settings, async (life) => {
    const { databaseUrl, secretKey } = await locateStorage(settings, life);
    const url = required(databaseUrl, "INSULA_DATABASE_URL");
    // The key is needed only for the URLs of further databases.
    const sealer = createSealer(secretKey ?? randomToken(""));
    const store = await patience(
      settings.waitSeconds,
      life,
    )(() => openStore({ url, poolSize: 1, logger: life.logger, sealer, additiveOnly }));
    life.lifecycle.onStop("database", () => store.close());
    for (const name of await store.databases.names()) {
      const { migrated } = await store.databases.get(name);
      const where = name === MAIN_DATABASE ? "" : ` to ${name}`;
      process.stdout.write(migrated.map((migration) => `Applied ${migration}${where}\n`).join(""));
    }
    process.stdout.write("The database is up to date\n");
  });
}
