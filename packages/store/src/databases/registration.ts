import { invalidParam, MatrixError, notFound } from "@insula/protocol";
import { describeError } from "@insula/runtime";
import { ConflictError, DuplicateError } from "../query/errors.ts";
import { Queries } from "../query/queries.ts";
import { guard, sql } from "../query/sql.ts";
import { cannotOpen, openDatabase } from "./database.ts";
import { type Databases, MAIN } from "./databases.ts";
import { inSession, type Session } from "./session.ts";

const conflict = (message: string): MatrixError => new MatrixError(409, "M_INVALID_PARAM", message);

/** Gives an empty database the schema and a name, or gives a name a new URL for the same database. */
export async function registerDatabase(databases: Databases, name: string, url: string): Promise<void> {
  const { directory, main, options } = databases;
  if (name === MAIN) throw invalidParam("The URL of the main database is INSULA_DATABASE_URL");
  const known = await directory.first(sql<{ id: string }>`SELECT id FROM databases WHERE name = ${name}`);
  // Nothing is written to it until it is known not to be someone else's.
  const id = await inSession(url, (session) => identify(session, main.id)).catch((error: unknown) => {
    throw error instanceof MatrixError ? error : invalidParam(cannotOpen(url, error).message);
  });
  if (known !== undefined && known.id !== id)
    throw conflict(`That URL leads to another database than ${name}`);

  const database = await openDatabase({ ...options, url }).catch((error: unknown) => {
    throw invalidParam(describeError(error));
  });
  try {
    await new Queries(database.connections.execute, {}).run(sql`UPDATE deployment SET home = ${main.id}`);
    await directory.run(
      guard(sql`
        INSERT INTO databases (name, id, sealed_url)
        VALUES (${name}, ${database.id}, ${options.sealer.seal(Buffer.from(url))})
        ON CONFLICT (name) DO UPDATE SET sealed_url = excluded.sealed_url WHERE databases.id = excluded.id
        RETURNING 1`),
    );
  } catch (error) {
    if (error instanceof DuplicateError) throw conflict("That database is registered under another name");
    throw error instanceof ConflictError ? conflict(`Another database has just been named ${name}`) : error;
  } finally {
    await database.close();
  }
}

/** The database's own id, or undefined if it is empty. Refuses one that is in other use. */
async function identify(session: Session, deploymentId: string): Promise<string | undefined> {
  const tables = (
    await session.text("SELECT tablename FROM pg_tables WHERE schemaname = current_schema()")
  ).flat();
  if (tables.length === 0) return undefined;
  if (!tables.includes("log_heads")) throw conflict("That database holds other tables: give an empty one");
  const [[id, home, hasTenants] = []] = await session.text(
    "SELECT id, to_jsonb(d) ->> 'home', EXISTS (SELECT FROM tenants) FROM deployment d",
  );
  if (id === deploymentId) throw conflict("That is the main database");
  if (hasTenants === "t" || (home ?? deploymentId) !== deploymentId) {
    throw conflict("That database belongs to another deployment");
  }
  return id ?? undefined;
}

/** Stops using a database that holds no tenant. The database itself is left as it is. */
export async function unregisterDatabase({ directory }: Databases, name: string): Promise<void> {
  if (name === MAIN) throw invalidParam("The main database cannot be removed");
  const named = sql`FROM databases WHERE name = ${name}`;
  if ((await directory.first(sql`SELECT ${named}`)) === undefined)
    throw notFound(`There is no database ${name}`);
  const unused = sql`
    NOT EXISTS (SELECT FROM tenants WHERE database = ${name})
    AND NOT EXISTS (SELECT FROM operator_tasks WHERE state = 'running' AND kind = 'move' AND target = ${name})`;
  try {
    await directory.run(
      sql`SELECT ${named} FOR UPDATE`,
      guard(sql`DELETE ${named} AND ${unused} RETURNING 1`),
    );
  } catch (error) {
    throw error instanceof ConflictError
      ? conflict(`The database ${name} holds tenants: move or delete them first`)
      : error;
  }
}
