// An archive is a gzipped tar of manifest.json, tables/TABLE/N.json, media/OBJECT and end.json, in that order.
import { ServerName } from "@insula/protocol";
import type { Batch } from "@insula/store";
import { z } from "zod";

export const FORMAT = "insula-tenant-1";
export const ARCHIVE_TYPE = "application/gzip";

const SigningKey = z.object({
  key_id: z.string().regex(/^ed25519:\w{1,64}$/),
  /** 32 bytes. */
  seed: z.string().regex(/^[A-Za-z\d+/]{43}=$/),
  retired_at: z.int().nullable(),
});

export const Manifest = z.object({
  format: z.string().regex(/^insula-tenant-\d{1,9}$/),
  /** The migrations that made its tables. */
  schema: z.array(z.string()),
  exported_at: z.int(),
  server_name: ServerName,
  hosts: z.array(ServerName),
  settings: z.looseObject({}),
  signing_keys: z
    .array(SigningKey)
    .refine((keys) => new Set(keys.map((key) => key.key_id)).size === keys.length, "must not repeat an id")
    .refine((keys) => keys.filter((key) => key.retired_at === null).length === 1, "must have one key in use"),
  /** How many rows each table has. */
  tables: z.record(z.string(), z.int()),
});

export type Manifest = z.output<typeof Manifest>;

export const StoredBatch = z.object({
  table: z.string(),
  columns: z.array(z.string()),
  rows: z.array(z.array(z.string().nullable())),
});

export const End = z.object({ rows: z.int(), media_files: z.int() });

export type End = z.output<typeof End>;

/** An archive holds secrets in the clear, so that a deployment with another key can read it. */
export function withSecrets(batch: Batch, convert: (bytes: Buffer) => Buffer): Batch {
  const sealed = batch.columns.map((column) => column.startsWith("sealed"));
  if (!sealed.includes(true)) return batch;
  const converted = (bytea: string): string =>
    `\\x${convert(Buffer.from(bytea.slice(2), "hex")).toString("hex")}`;
  const rows = batch.rows.map((row) =>
    row.map((value, at) => (sealed[at] && value !== null ? converted(value) : value)),
  );
  return { ...batch, rows };
}
