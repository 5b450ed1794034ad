import { isDeepStrictEqual } from "node:util";
import type { Storage } from "@insula/media";
import { invalidParam, MatrixError } from "@insula/protocol";
import { describeError, type Sealer, UnavailableError } from "@insula/runtime";
import { type Batch, MAIN_DATABASE, MIGRATION_TEXTS, sql } from "@insula/store";
import { sealSettings, unknownSettings } from "@insula/tenants";
import { z } from "zod";
import { operation } from "../api/operation.ts";
import { recordAction } from "../audit/record.ts";
import { requireStorage } from "../media-storage.ts";
import type { Operator } from "../operator.ts";
import { reported } from "../tasks/move.ts";
import { follow } from "../tasks/operations.ts";
import { requireIdle, startTask } from "../tasks/running.ts";
import { type Run, TaskView } from "../tasks/task.ts";
import { ARCHIVE_TYPE, End, FORMAT, Manifest, StoredBatch, withSecrets } from "./format.ts";
import { ArchiveReader, badArchive } from "./reader.ts";

interface Import {
  readonly archive: ArchiveReader;
  readonly manifest: Manifest;
  readonly storage: Storage;
  readonly database: string;
}

export const importTenant = operation({
  method: "POST",
  path: "/imports",
  summary: "Create a tenant from an exported archive. It is served only once all of it has been stored",
  query: z.object({ database: z.string().default(MAIN_DATABASE).describe("Where to place it") }),
  consumes: ARCHIVE_TYPE,
  reply: TaskView,
  async run(operator, { query: { database }, request }) {
    const { store, lifecycle } = operator.platform;
    const archive = new ArchiveReader(request, lifecycle.signal);
    try {
      const manifest = await archive.json("manifest.json", Manifest);
      checkVersion(manifest);
      const storage = await requireStorage(operator.platform);
      await store.databases.get(database);
      await requireIdle(operator, manifest.server_name);
      const reserved = await store.directory.first(
        sql<{ id: number }>`SELECT nextval('tenants_id_seq') AS id`,
      );
      const task = {
        kind: "import",
        tenant: Number(reserved?.id),
        server_name: manifest.server_name,
        target: database,
      } as const;
      const work = (run: Run): Promise<void> =>
        restore(operator, run, { archive, manifest, storage, database });
      return await follow(operator, await startTask(operator, task, work), true);
    } finally {
      archive.close();
    }
  },
});

/** Migrations, settings and formats are only ever added, so one that is not known here is a later version's. */
function checkVersion({ format, schema, settings }: Manifest): void {
  const migration = schema.find((name) => !MIGRATION_TEXTS.has(name));
  const [setting] = unknownSettings(settings);
  if (format !== FORMAT) throw fromNewer(`the format ${format}`);
  if (migration !== undefined) throw fromNewer(`the migration ${migration}`);
  if (setting !== undefined) throw fromNewer(`the setting ${setting}`);
}

function fromNewer(unknown: string): MatrixError {
  return invalidParam(`The archive was written by a newer Insula (it has ${unknown}): upgrade this one`);
}

async function restore(
  operator: Operator,
  run: Run,
  { archive, manifest, storage, database }: Import,
): Promise<void> {
  const { store, sealer } = operator.platform;
  const { tenant: id } = run.task;
  const serverName = manifest.server_name;
  const hosts = new Set([serverName, ...manifest.hosts].map((host) => host.toLowerCase()));
  await store.tenants.adopt({
    id,
    serverName,
    database,
    sealedSettings: sealSettings(manifest.settings, sealer),
    hosts: [...hosts].map((host) => ({ host, tenantId: id })),
    signingKeys: manifest.signing_keys.map((key) => ({
      tenantId: id,
      keyId: key.key_id,
      sealedSeed: sealer.seal(Buffer.from(key.seed, "base64")),
      retiredAt: key.retired_at === null ? null : String(key.retired_at),
    })),
  });

  const found = { rows: 0, media_files: 0 };
  const copy = await store.copyOf({ id, database });
  const batches = reported(
    batchesOf(archive, sealer),
    new Map(Object.entries(manifest.tables)),
    (done, total) => run.report("storing rows", (found.rows = done), total),
  );
  await copy.load(batches, manifest.schema).catch((error: unknown) => {
    throw error instanceof MatrixError || error instanceof UnavailableError
      ? error
      : badArchive(describeError(error));
  });

  for (let name; (name = await archive.upcomingName())?.startsWith("media/");) {
    const [, object] = /^media\/([\da-f]{32})$/.exec(name) ?? [];
    if (object === undefined) throw badArchive("a media file is misnamed");
    await storage.put({ tenantId: id, object }, archive.bytes());
    await run.report("storing media", ++found.media_files);
  }
  if (!isDeepStrictEqual(await archive.json("end.json", End), found))
    throw badArchive("rows or media are missing");
  if ((await archive.upcomingName()) !== undefined) throw badArchive("it goes on after its end");

  await run.report("opening the tenant");
  await recordAction(operator, "tenant.import", serverName, { database, ...found });
  await copy.thaw();
  operator.tenants.announceHosts();
}

async function* batchesOf(archive: ArchiveReader, sealer: Sealer): AsyncGenerator<Batch> {
  while ((await archive.upcomingName())?.startsWith("tables/")) {
    yield withSecrets(await archive.json("tables/", StoredBatch), (bytes) => sealer.seal(bytes));
  }
}
