import { registerDatabase, sql, unregisterDatabase } from "@insula/store";
import { z } from "zod";
import { operation } from "../api/operation.ts";
import { recordAction } from "../audit/record.ts";

export const DatabaseParams = z.object({
  name: z.string().regex(/^[a-z\d][a-z\d_-]{0,62}$/, "may hold only a-z, 0-9, _ and -"),
});

export const DatabaseUrl = z.strictObject({
  url: z.string().regex(/^postgres(?:ql)?:\/\/\S+$/, "must be a URL that starts with postgres://"),
});

const DatabaseList = z.object({
  databases: z.array(
    z.object({
      name: z.string(),
      location: z.string().describe("The host and the database of its URL"),
      tenants: z.int(),
      bytes: z.int().nullable().describe("Null while it does not answer"),
    }),
  ),
});

export const listDatabases = operation({
  method: "GET",
  path: "/databases",
  summary: "List the databases that tenants can be placed on",
  reply: DatabaseList,
  async run({ platform: { store, sealer } }) {
    const rows = await store.directory.rows(sql<{
      name: string;
      id: string;
      url: Buffer | null;
      tenants: number;
    }>`
      SELECT name, id, sealed_url AS url, (SELECT count(*) FROM tenants WHERE database = name) AS tenants
      FROM databases ORDER BY sealed_url IS NOT NULL, name`);
    const sizes = await store.acrossTenants.rows(
      sql<{
        id: string;
        bytes: number;
      }>`SELECT id, pg_database_size(current_database()) AS bytes FROM deployment`,
    );
    const databases = rows.map(({ name, id, url, tenants }) => ({
      name,
      location: locationOf(url === null ? store.databases.main.url : sealer.open(url).toString()),
      tenants,
      bytes: sizes.find((size) => size.id === id)?.bytes ?? null,
    }));
    return { databases };
  },
});

/** Without the user, the password and the options. */
function locationOf(url: string): string {
  return URL.canParse(url) ? new URL(url).host + new URL(url).pathname : "a local socket";
}

export const putDatabase = operation({
  method: "PUT",
  path: "/databases/:name",
  summary: "Add an empty Postgres database to place tenants on, or change the URL of one",
  params: DatabaseParams,
  body: DatabaseUrl,
  reply: DatabaseList,
  async run(operator, { params: { name }, body: { url } }) {
    await registerDatabase(operator.platform.store.databases, name, url);
    await recordAction(operator, "database.put", undefined, { name, location: locationOf(url) });
    return listDatabases.run(operator, {});
  },
});

export const deleteDatabase = operation({
  method: "DELETE",
  path: "/databases/:name",
  summary: "Stop using a database that holds no tenant",
  params: DatabaseParams,
  reply: DatabaseList,
  async run(operator, { params: { name } }) {
    await unregisterDatabase(operator.platform.store.databases, name);
    await recordAction(operator, "database.delete", undefined, { name });
    return listDatabases.run(operator, {});
  },
});
