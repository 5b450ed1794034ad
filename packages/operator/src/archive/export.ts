import { Readable, type Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { constants, createGzip } from "node:zlib";
import { Reply } from "@insula/http";
import type { Storage } from "@insula/media";
import { TenantAwayError, type TenantRecord } from "@insula/store";
import { openSettings } from "@insula/tenants";
import { pack } from "tar-stream";
import { z } from "zod";
import { operation, TenantParams } from "../api/operation.ts";
import { recordAction } from "../audit/record.ts";
import { requireStorage } from "../media-storage.ts";
import { type Operator, recordOf } from "../operator.ts";
import { reported } from "../tasks/move.ts";
import { requireIdle } from "../tasks/running.ts";
import { ARCHIVE_TYPE, type End, FORMAT, withSecrets } from "./format.ts";

interface Export {
  readonly fileName: string;
  /** Destroys `sink` if it fails, so that half an archive is never taken for a whole one. */
  writeTo(sink: Writable): Promise<End>;
}

type AddEntry = (name: string, size: number, content: Readable) => Promise<void>;

export const exportTenant = operation({
  method: "GET",
  path: "/tenants/:serverName/export",
  summary: "Download the tenant as it is at this moment: its rows, settings, signing keys and media",
  params: TenantParams,
  produces: ARCHIVE_TYPE,
  reply: z.custom<Export>(),
  respond: (archive) =>
    new Reply(async (response) => {
      const disposition = `attachment; filename="${archive.fileName}"`;
      await archive.writeTo(
        response.writeHead(200, { "content-type": ARCHIVE_TYPE, "content-disposition": disposition }),
      );
    }),
  async run(operator, { params: { serverName } }) {
    await requireIdle(operator, serverName);
    const record = await recordOf(operator, serverName);
    const storage = await requireStorage(operator.platform);
    await recordAction(operator, "tenant.export", serverName);
    return {
      fileName: `${serverName.replaceAll(/[^\w.-]/g, "_")}.tar.gz`,
      writeTo: (sink) => writeTar(sink, (add) => writeEntries(operator, record, storage, add)),
    };
  },
});

async function writeTar<T>(sink: Writable, fill: (add: AddEntry) => Promise<T>): Promise<T> {
  const tar = pack();
  const gzip = createGzip({ level: constants.Z_BEST_SPEED });
  const filled = fill((name, size, content) => pipeline(content, tar.entry({ name, size, mode: 0o600 })));
  filled.then(
    () => tar.finalize(),
    (error: Error) => tar.destroy(error),
  );
  await pipeline(tar, gzip, sink);
  return filled;
}

async function writeEntries(
  operator: Operator,
  record: TenantRecord,
  storage: Storage,
  add: AddEntry,
): Promise<End> {
  const { store, sealer, clock, lifecycle } = operator.platform;
  const end = { rows: 0, media_files: 0 };

  function addJson(name: string, value: object): Promise<void> {
    const bytes = Buffer.from(JSON.stringify(value));
    return add(name, bytes.length, Readable.from([bytes]));
  }

  function report(step: string, done: number, total?: number): void {
    lifecycle.signal.throwIfAborted();
    operator.onProgress?.(step, done, total);
  }

  const copy = await store.copyOf(record);
  await copy.read(async (snapshot) => {
    if (snapshot === undefined || snapshot.frozen) throw new TenantAwayError();
    await addJson("manifest.json", {
      format: FORMAT,
      schema: snapshot.schema,
      exported_at: clock.now(),
      server_name: record.serverName,
      hosts: record.hosts.map(({ host }) => host),
      settings: openSettings(record.sealedSettings, sealer),
      signing_keys: record.signingKeys.map(({ keyId, sealedSeed, retiredAt }) => ({
        key_id: keyId,
        seed: sealer.open(sealedSeed).toString("base64"),
        retired_at: retiredAt === null ? null : Number(retiredAt),
      })),
      tables: Object.fromEntries(snapshot.counts),
    });
    const progress = (done: number, total: number): void => report("writing rows", done, total);
    for await (const batch of reported(snapshot.batches, snapshot.counts, progress)) {
      await addJson(
        `tables/${batch.table}/${end.rows}.json`,
        withSecrets(batch, (bytes) => sealer.open(bytes)),
      );
      end.rows += batch.rows.length;
    }
  });

  // An object is stored before the row that names it, so listing them now misses none that is still wanted.
  for await (const name of storage.list(record.id)) {
    const content = await storage.get(name);
    if (content === undefined) continue;
    await add(`media/${name.object}`, name.size, content).finally(() => content.destroy());
    report("writing media", ++end.media_files);
  }
  await addJson("end.json", end);
  return end;
}
