// What has been taken from a destination's queue. It goes as one transaction, unless it has to be sent in parts.
import { type Json, type JsonObject, MAX_SIGNED_DEPTH, parseJson, type ServerName } from "@insula/protocol";
import { z } from "zod";

const Items = z.custom<Json[]>(Array.isArray);

const Batch = z.object({
  origin_server_ts: z.int(),
  pdus: Items,
  edus: Items,
  /** How many items go in the transaction under way, the PDUs first. The default is all. */
  part: z.int().optional(),
  /** How often that transaction has been refused for its content. */
  refusals: z.int().optional(),
});
export type Batch = z.output<typeof Batch>;

export function parseBatch(text: string): Batch {
  return Batch.parse(parseJson(text, { maxDepth: MAX_SIGNED_DEPTH }));
}

/** The number of items in the transaction under way. */
export function partSize({ pdus, edus, part = Infinity }: Batch): number {
  return Math.min(part, pdus.length + edus.length);
}

export function transactionOf(batch: Batch, origin: ServerName): JsonObject {
  const size = partSize(batch);
  const pdus = batch.pdus.slice(0, size);
  const edus = batch.edus.slice(0, size - pdus.length);
  return { origin, origin_server_ts: batch.origin_server_ts, pdus, edus };
}

/** For a transaction that cannot go as it is: its first half is tried. A single item is dropped instead. */
export function narrowed(batch: Batch): Batch | undefined {
  const size = partSize(batch);
  if (size > 1) return { ...batch, part: Math.ceil(size / 2) };
  const rest = remainderOf(batch);
  return rest && { ...rest, part: undefined };
}

/** What follows the transaction under way, in parts of the same size. */
export function remainderOf(batch: Batch): Batch | undefined {
  const { origin_server_ts, part } = batch;
  const size = partSize(batch);
  const pdus = batch.pdus.slice(size);
  const edus = batch.edus.slice(Math.max(0, size - batch.pdus.length));
  return pdus.length + edus.length === 0 ? undefined : { origin_server_ts, pdus, edus, part };
}
