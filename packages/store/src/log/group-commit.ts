import { histogram, OverloadedError } from "@insula/runtime";
import type { Executor } from "../query/connections.ts";
import { ConflictError, DuplicateError, isRefusal, translateError } from "../query/errors.ts";
import type { Rows } from "../query/pipeline.ts";
import { typedRows } from "../query/queries.ts";
import { bind, type BoundStatement, sql, type Statement } from "../query/sql.ts";
import type { Change, LoggedChange } from "./change.ts";

/**
 * Data and the changes that announce it, stored together or not at all. The statements run in order while the
 * tenant's counter is locked, so they see every earlier write and must be quick. Store bulk data beforehand.
 */
export interface Write {
  readonly changes: readonly Change[];
  readonly statements: readonly Statement[];
  /** Runs once the write has committed, before the writing process hears of its changes. */
  readonly onCommit?: (receipt: Receipt) => void;
}

export interface Receipt {
  positionOf(change: Change): number;
  rowsOf<Row>(statement: Statement<Row>): Row[];
}

/**
 * Told of each batch after it commits, and of the newest position that is known to be committed. Its writers are
 * answered when the promise settles.
 */
export type Announcer = (changes: LoggedChange[], head: number) => Promise<void>;

interface Waiting {
  readonly write: Write;
  readonly resolve: (receipt: Receipt) => void;
  readonly reject: (error: unknown) => void;
}

const MAX_BATCH = 128;
const MAX_WAITING = 10_000;

const batchWrites = histogram(
  "commit_writes",
  "Writes that share a commit",
  [],
  [1, 2, 4, 8, 16, 32, 64, 128],
);
const commitSeconds = histogram("commit_seconds", "Time for a commit, with the wait for a connection");

/** Commits one tenant's writes, merging those that arrive while the previous commit is in flight. */
export class GroupCommit {
  readonly #execute: Executor;
  readonly #tenantId: number;
  readonly #announce: Announcer;
  #waiting: Waiting[] = [];
  #committing = false;
  #nextBatchSize = MAX_BATCH;

  constructor(execute: Executor, tenantId: number, announce: Announcer) {
    this.#execute = execute;
    this.#tenantId = tenantId;
    this.#announce = announce;
  }

  commit(write: Write): Promise<Receipt> {
    return new Promise((resolve, reject) => {
      if (this.#waiting.length >= MAX_WAITING) throw new OverloadedError("Too many writes are waiting");
      this.#waiting.push({ write, resolve, reject });
      if (!this.#committing) void this.#drain();
    });
  }

  async #drain(): Promise<void> {
    this.#committing = true;
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.splice(0, this.#nextBatchSize);
      this.#nextBatchSize = MAX_BATCH;
      await this.#commitBatch(batch).catch((error: unknown) => {
        for (const { reject } of batch) reject(error);
      });
    }
    this.#committing = false;
  }

  async #commitBatch(batch: Waiting[]): Promise<void> {
    const changes = batch.flatMap(({ write }) => write.changes);
    const offsets = new Map(changes.map((change, index) => [change, index + 1]));
    const scope = { tenantId: this.#tenantId, offsets };
    const append = appendChanges(changes);
    const bound: BoundStatement[] = [bind(append, scope)];
    const owners: (Waiting | undefined)[] = [undefined];
    for (const waiting of batch) {
      try {
        for (const statement of waiting.write.statements) {
          bound.push(bind(statement, scope));
          owners.push(waiting);
        }
      } catch (error) {
        return this.#failOne(batch, waiting, error);
      }
    }

    batchWrites.observe(batch.length);
    const stopTimer = commitSeconds.startTimer();
    const { results, error } = await this.#execute(bound);
    stopTimer();
    const base = Number(typedRows(append, results[0])[0]?.base);
    if (error !== undefined) {
      const culprit = owners[results.length];
      // After anything but a plain refusal the batch may have committed, so nothing is sent again.
      if (culprit === undefined || !isRefusal(error)) throw translateError(error);
      return this.#refuse(batch, culprit, translateError(error), base);
    }

    let next = 1;
    const answers = batch.map(({ write, resolve }) => {
      const receipt = receiptFor(
        write,
        results.slice(next, (next += write.statements.length)),
        base,
        offsets,
      );
      write.onCommit?.(receipt);
      return () => resolve(receipt);
    });
    // The next batch does not wait for the announcement.
    const logged = changes.map((change, index) => ({ ...change, position: base + index + 1 }));
    this.#announce(logged, base + changes.length).then(
      () => answers.forEach((answer) => answer()),
      (failure: unknown) => batch.forEach(({ reject }) => reject(failure)),
    );
  }

  #refuse(batch: Waiting[], culprit: Waiting, error: Error, head: number): void {
    const ahead = batch.indexOf(culprit);
    if (ahead > 0 && (error instanceof DuplicateError || error instanceof ConflictError)) {
      // The cause may be a write ahead, which is rolled back. Callers look for the cause, so those commit first.
      this.#nextBatchSize = ahead;
      this.#waiting = [...batch, ...this.#waiting];
    } else if (error instanceof DuplicateError) {
      // A caller may take a duplicate to mean "done already", so the original must be visible too.
      this.#announce([], head).then(() => culprit.reject(error), culprit.reject);
      this.#waiting = [...batch.slice(1), ...this.#waiting];
    } else {
      this.#failOne(batch, culprit, error);
    }
  }

  #failOne(batch: Waiting[], culprit: Waiting, error: unknown): void {
    culprit.reject(error);
    this.#waiting = [...batch.filter((other) => other !== culprit), ...this.#waiting];
  }
}

function receiptFor(write: Write, results: Rows[], base: number, offsets: Map<Change, number>): Receipt {
  return {
    positionOf(change) {
      const offset = offsets.get(change);
      if (offset === undefined) throw new Error("That change is not part of this write");
      return base + offset;
    },
    rowsOf: (statement) => typedRows(statement, results[write.statements.indexOf(statement)]),
  };
}

/** Takes the counter's lock, which makes commit order and position order the same, and sets `insula.base`. */
function appendChanges(changes: readonly Change[]): Statement<{ base: string }> {
  return sql`
    WITH head AS (
      UPDATE log_heads SET position = position + ${changes.length} WHERE tenant_id = $tenant AND NOT frozen
      RETURNING position - ${changes.length} AS base
    ), appended AS (
      INSERT INTO changes (tenant_id, position, kind, room_id, user_id, ref, key)
      SELECT $tenant, base + n, kind, room_id, user_id, ref, key
      FROM head, unnest(
        ${changes.map(({ kind }) => kind)}::text[],
        ${changes.map(({ roomId }) => roomId)}::text[],
        ${changes.map(({ userId }) => userId)}::text[],
        ${changes.map(({ ref }) => ref)}::bigint[],
        ${changes.map(({ key }) => key)}::text[]
      ) WITH ORDINALITY AS change (kind, room_id, user_id, ref, key, n)
    )
    SELECT set_config('insula.base', max(base)::text, true) AS base, require_live(count(*) = 1) FROM head`;
}
