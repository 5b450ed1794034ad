import { EntitySchema } from "typeorm";

export interface HostRecord {
  host: string;
  tenantId: number;
  tenant?: TenantRecord;
}

export interface SigningKeyRecord {
  tenantId: number;
  keyId: string;
  sealedSeed: Buffer;
  /** The driver gives a bigint as text. Null for the key in use. */
  retiredAt: string | null;
  tenant?: TenantRecord;
}

export interface TenantRecord {
  id: number;
  serverName: string;
  /** Sealed as a whole, because settings hold the secrets of other systems. */
  sealedSettings: Buffer;
  /** Set while the tenant is suspended: what its users are told. */
  suspension: string | null;
  /** The name of the database that holds its rows. */
  database: string;
  hosts: HostRecord[];
  signingKeys: SigningKeyRecord[];
}

const belongsToTenant = {
  tenant: { type: "many-to-one", target: "Tenant", joinColumn: { name: "tenant_id" } },
} as const;

export const Tenants = new EntitySchema<TenantRecord>({
  name: "Tenant",
  tableName: "tenants",
  columns: {
    id: { type: "integer", primary: true, generated: true },
    serverName: { type: "text", name: "server_name" },
    sealedSettings: { type: "bytea", name: "sealed_settings" },
    database: { type: "text" },
    suspension: { type: "text", nullable: true },
  },
  relations: {
    hosts: { type: "one-to-many", target: "Host", inverseSide: "tenant", eager: true },
    signingKeys: { type: "one-to-many", target: "SigningKey", inverseSide: "tenant", eager: true },
  },
});

export const Hosts = new EntitySchema<HostRecord>({
  name: "Host",
  tableName: "tenant_hosts",
  columns: {
    host: { type: "text", primary: true },
    tenantId: { type: "integer", name: "tenant_id" },
  },
  relations: belongsToTenant,
});

export const SigningKeys = new EntitySchema<SigningKeyRecord>({
  name: "SigningKey",
  tableName: "signing_keys",
  columns: {
    tenantId: { type: "integer", name: "tenant_id", primary: true },
    keyId: { type: "text", name: "key_id", primary: true },
    sealedSeed: { type: "bytea", name: "sealed_seed" },
    retiredAt: { type: "bigint", name: "retired_at", nullable: true },
  },
  relations: belongsToTenant,
});
