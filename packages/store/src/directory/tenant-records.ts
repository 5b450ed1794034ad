import { MatrixError } from "@insula/protocol";
import { type DataSource, type EntityManager, In, Not } from "typeorm";
import { type Databases, MAIN } from "../databases/databases.ts";
import { translated } from "../query/typeorm-errors.ts";
import { Hosts, SigningKeys, type TenantRecord, Tenants } from "./entities.ts";

/** The durable readers of the change log. It is trimmed only up to the slowest of them. */
const LOG_CONSUMERS = ["federation", "push"] as const;
/** A tenant gets a cursor for application services only with its first registration. */
export type LogConsumerName = (typeof LOG_CONSUMERS)[number] | "application-services";

const DIRECTORY_LOCK = 2;

export interface TenantDraft {
  readonly serverName: string;
  readonly hosts: readonly string[];
  readonly sealedSettings: Buffer;
  /** These two are used only if the tenant is new. */
  readonly database?: string;
  readonly signingKey: { readonly keyId: string; readonly sealedSeed: Buffer };
}

/** Who the tenants are. These are the only tables that are read before a tenant is known. */
export class TenantRecords {
  readonly #databases: Databases;
  readonly #source: DataSource;

  constructor(databases: Databases) {
    this.#databases = databases;
    this.#source = databases.main.source;
  }

  async find(where: { id: number } | { serverName: string }): Promise<TenantRecord | undefined> {
    const [record] = await translated(this.#source.manager.findBy(Tenants, where));
    return record;
  }

  list(): Promise<TenantRecord[]> {
    return translated(this.#source.manager.find(Tenants, { order: { serverName: "ASC" } }));
  }

  /** The tenant of the first of `hosts` that has one. */
  async idForHost(hosts: readonly string[]): Promise<number | undefined> {
    const found = await translated(this.#source.manager.findBy(Hosts, { host: In([...hosts]) }));
    return found.toSorted((a, b) => hosts.indexOf(a.host) - hosts.indexOf(b.host))[0]?.tenantId;
  }

  /** Creates the tenant if it is missing; otherwise replaces its hosts and settings, if `replace` is set. */
  async save(draft: TenantDraft, replace: boolean): Promise<{ id: number; created: boolean }> {
    const { serverName, sealedSettings, database = MAIN } = draft;
    const { source } = await this.#databases.get(database);
    return translated(
      this.#source.transaction(async (manager) => {
        await manager.query("SELECT pg_advisory_xact_lock($1)", [DIRECTORY_LOCK]);
        const [existing] = await manager.findBy(Tenants, { serverName });
        if (existing !== undefined && !replace) return { id: existing.id, created: false };
        if (existing !== undefined) await manager.update(Tenants, existing.id, { sealedSettings });
        const id = existing?.id ?? (await create(manager, draft));
        await replaceHosts(manager, id, draft.hosts);
        // In another database these are stored first, and belong to nobody if the record then is not.
        if (existing === undefined) await startLog(database === MAIN ? manager : source.manager, id);
        return { id, created: existing === undefined };
      }),
    );
  }

  /** Makes the record of a tenant whose rows come from elsewhere, under an id from `tenants_id_seq`. */
  adopt({
    id,
    serverName,
    sealedSettings,
    database,
    hosts,
    signingKeys,
  }: Omit<TenantRecord, "suspension">): Promise<void> {
    return translated(
      this.#source.transaction(async (manager) => {
        await manager.query("SELECT pg_advisory_xact_lock($1)", [DIRECTORY_LOCK]);
        if (await manager.existsBy(Tenants, { serverName })) {
          throw new MatrixError(409, "M_INVALID_PARAM", `The tenant ${serverName} exists: delete it first`);
        }
        await manager.query(
          "INSERT INTO tenants (id, server_name, sealed_settings, database) VALUES ($1, $2, $3, $4)",
          [id, serverName, sealedSettings, database],
        );
        await manager.insert(SigningKeys, signingKeys);
        await replaceHosts(
          manager,
          id,
          hosts.map(({ host }) => host),
        );
      }),
    );
  }
}

async function create(manager: EntityManager, draft: TenantDraft): Promise<number> {
  const { id } = await manager.save(Tenants, {
    serverName: draft.serverName,
    sealedSettings: draft.sealedSettings,
    database: draft.database ?? MAIN,
  });
  await manager.insert(SigningKeys, { tenantId: id, ...draft.signingKey });
  return id;
}

async function startLog(manager: EntityManager, id: number): Promise<void> {
  await manager.query("INSERT INTO log_heads (tenant_id) VALUES ($1)", [id]);
  await manager.query("INSERT INTO id_counters (tenant_id) VALUES ($1)", [id]);
  await manager.query("INSERT INTO log_cursors (tenant_id, consumer) SELECT $1, unnest($2::text[])", [
    id,
    LOG_CONSUMERS,
  ]);
}

async function replaceHosts(
  manager: EntityManager,
  tenantId: number,
  hosts: readonly string[],
): Promise<void> {
  const [taken] = await manager.findBy(Hosts, { host: In([...hosts]), tenantId: Not(tenantId) });
  if (taken !== undefined) {
    throw new MatrixError(409, "M_INVALID_PARAM", `The host ${taken.host} belongs to another tenant`);
  }
  await manager.delete(Hosts, { tenantId });
  await manager.insert(
    Hosts,
    hosts.map((host) => ({ host, tenantId })),
  );
}
