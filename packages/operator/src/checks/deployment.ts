import { type Bus, topic } from "@insula/bus";
import type { Cache } from "@insula/cache";
import { checkStorage } from "@insula/media";
import { deferred, describeError, randomString, withDeadline } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Platform } from "@insula/tenants";
import { z } from "zod";
import { findStorage } from "../media-storage.ts";
import { failed, type Finding, passed, warned } from "./findings.ts";

interface Server {
  readonly id: string;
  readonly version: number;
  readonly durable: boolean;
  readonly vacuums: boolean;
  readonly standby: boolean;
  readonly connections: number;
  readonly max_connections: number;
  readonly now: number;
}

const OLDEST_POSTGRES = 15;
const PATIENCE_MS = 5000;
const MAX_SKEW_MS = 10_000;
const MAX_JOB_DELAY_MS = 5 * 60_000;

export async function checkDatabases(platform: Platform): Promise<Finding[]> {
  const { store, clock } = platform;
  const asked = clock.now();
  const servers = await store.acrossTenants.rows(sql<Server>`
    SELECT id, current_setting('server_version_num')::integer / 10000 AS version,
      current_setting('fsync')::boolean AND current_setting('synchronous_commit') <> 'off' AS durable,
      current_setting('autovacuum')::boolean AS vacuums, current_setting('transaction_read_only')::boolean AS standby,
      (SELECT sum(numbackends) FROM pg_stat_database) AS connections,
      current_setting('max_connections')::integer AS max_connections, (extract(epoch FROM now()) * 1000)::bigint AS now
    FROM deployment`);
  const answered = clock.now();
  const names = await store.directory.rows(
    sql<{ name: string; id: string }>`SELECT name, id FROM databases ORDER BY sealed_url IS NOT NULL, name`,
  );
  const findings: Finding[] = [];
  for (const { name, id } of names) {
    const check = `database ${name}`;
    const server = servers.find((each) => each.id === id);
    if (server !== undefined) {
      const skewMs = Math.max(asked - server.now, server.now - answered);
      for (const finding of judge(check, server, skewMs)) findings.push(finding);
    } else {
      const cause = await store.databases.get(name).then(() => "It does not answer", describeError);
      findings.push(failed(check, cause, `Start it, or give its new URL: insula database add ${name} URL`));
    }
  }
  return findings;
}

function judge(check: string, server: Server, skewMs: number): Finding[] {
  const { version, connections, max_connections: most } = server;
  const use = `${connections} of ${most} connections are in use`;
  const faults = [
    version < OLDEST_POSTGRES &&
      failed(check, `It is Postgres ${version}`, `Upgrade it to ${OLDEST_POSTGRES} or later`),
    server.standby && failed(check, "It is read-only", "Give the URL of the primary"),
    !server.durable &&
      warned(check, "A power cut would lose acknowledged writes", "Turn fsync and synchronous_commit on"),
    !server.vacuums && warned(check, "Deleted rows are never cleared away", "Turn autovacuum on"),
    connections > 0.8 * most &&
      warned(check, use, "Raise max_connections, or lower INSULA_DATABASE_POOL_SIZE"),
    skewMs > MAX_SKEW_MS &&
      warned(check, `Its clock is ${Math.round(skewMs / 1000)} s from this machine's`, "Run NTP on both"),
  ].filter((fault) => fault !== false);
  return faults.length > 0 ? faults : [passed(check, `Postgres ${version}; ${use}`)];
}

export async function checkBus(bus: Bus): Promise<void> {
  const echo = topic("doctor", z.null());
  const [scope, heard] = [randomString(12), deferred()];
  const unsubscribe = await bus.subscribe(scope, echo, () => heard.resolve());
  bus.publish(scope, echo, null);
  await withDeadline(heard.promise, PATIENCE_MS, () => new Error("A message did not come back")).finally(
    unsubscribe,
  );
}

/** The head is read by a script, which some hosted caches forbid. */
export async function checkCache(cache: Cache): Promise<void> {
  const scoped = cache.scoped(`doctor-${randomString(12)}`);
  await scoped.raiseHead(7);
  const { position } = await scoped.readHead();
  await scoped.forgetHead();
  if (position !== 7) throw new Error("What was written did not come back");
}

export async function checkMedia(platform: Platform): Promise<Finding> {
  const check = "media storage";
  try {
    const storage = await findStorage(platform);
    if (storage === undefined) {
      return failed(
        check,
        "These settings do not lead to the media that the servers use",
        "Give the media service's INSULA_MEDIA_DIR or S3 settings, or run this where that service runs",
      );
    }
    await checkStorage(storage);
    return passed(check, `${storage.location} can be written, read and deleted from`);
  } catch (error) {
    return failed(
      check,
      describeError(error),
      "Check the folder's owner and free space, or the S3 settings and the key's rights",
    );
  }
}

/** Work that waits long after its time shows that the service for it is not running, or not keeping up. */
export async function checkJobs({ store, clock }: Platform): Promise<Finding> {
  const check = "background work";
  const stuck = await store.acrossTenants.rows(sql<{ kind: string }>`
    SELECT DISTINCT kind FROM jobs JOIN log_heads USING (tenant_id)
    WHERE NOT frozen AND greatest(run_at, leased_until) BETWEEN 1 AND ${clock.now() - MAX_JOB_DELAY_MS}`);
  if (stuck.length === 0) return passed(check, "No timed job is overdue");
  const kinds = [...new Set(stuck.map(({ kind }) => kind))].join(", ");
  return warned(
    check,
    `Jobs are over 5 minutes late: ${kinds}`,
    'Check that every service is running, and see "insula tenant jobs"',
  );
}
