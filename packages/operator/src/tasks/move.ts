import { UnavailableError } from "@insula/runtime";
import { type Batch, sql } from "@insula/store";
import type { Operator } from "../operator.ts";
import { purge } from "./settling.ts";
import type { Run } from "./task.ts";

/** Copies the frozen tenant, and then points its record at the copy. Settling thaws one and removes the other. */
export async function moveRows(operator: Operator, run: Run, database: string): Promise<void> {
  const { store } = operator.platform;
  const { tenant: id, source } = run.task;
  const record = await store.tenants.find({ id });
  if (record?.database !== source) throw new UnavailableError("The tenant has just been moved or deleted");
  if (source === database) return;
  const [from, to] = [await store.copyOf(record), await store.copyOf({ id, database })];
  await purge(operator, run, database);

  await run.report("pausing the tenant");
  await operator.tenants.freeze(record);
  await operator.publish?.();
  await from.read(async (snapshot) => {
    if (!snapshot?.frozen) throw new UnavailableError("The move was called off by another process");
    await to.load(
      reported(snapshot.batches, snapshot.counts, (done, total) => run.report("copying rows", done, total)),
    );
  });
  await run.fenced.run(sql`UPDATE tenants SET database = ${database} WHERE id = ${id}`);
}

/** Passes the batches on, and says how many rows of all have gone by. */
export async function* reported(
  batches: AsyncIterable<Batch>,
  counts: ReadonlyMap<string, number>,
  report: (done: number, total: number) => Promise<void> | void,
): AsyncGenerator<Batch> {
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  let done = 0;
  await report(done, total);
  for await (const batch of batches) {
    yield batch;
    await report((done += batch.rows.length), total);
  }
}
