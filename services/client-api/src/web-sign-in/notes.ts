import type { Visit } from "@insula/http/pages";
import { invalidParam } from "@insula/protocol";
import { hashToken, randomToken } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import type { z } from "zod";

const COOKIE = "notes";
/** Long enough for an email to arrive. */
const LIFETIME_MS = 60 * 60_000;

type Row = { sealed: Buffer };

/** State that one page leaves for another, on any replica. An id is of no use without the browser's cookie. */
export class BrowserNotes<Note> {
  readonly #kind: string;
  readonly #schema: z.ZodType<Note>;

  constructor(kind: string, schema: z.ZodType<Note>) {
    this.#kind = kind;
    this.#schema = schema;
  }

  async leave(visit: Visit, note: Note): Promise<string> {
    const { tenant, cookies } = visit;
    if (cookies.get(COOKIE) === undefined) cookies.set(COOKIE, randomToken(""));
    const id = randomToken("");
    await tenant.db.run(sql`
      INSERT INTO browser_notes (tenant_id, note_hash, sealed, expires_at)
      VALUES ($tenant, ${this.#hash(visit, id)}, ${tenant.sealer.seal(Buffer.from(JSON.stringify(note)))},
        ${tenant.clock.now() + LIFETIME_MS})`);
    return id;
  }

  read(visit: Visit, id: string): Promise<Note> {
    return this.#open(visit, sql<Row>`SELECT sealed ${this.#live(visit, id)}`);
  }

  /** Succeeds for one caller only. */
  take(visit: Visit, id: string): Promise<Note> {
    return this.#open(visit, sql<Row>`DELETE ${this.#live(visit, id)} RETURNING sealed`);
  }

  async #open({ tenant }: Visit, statement: Statement<Row>): Promise<Note> {
    const row = await tenant.db.first(statement);
    if (row !== undefined) return this.#schema.parse(JSON.parse(tenant.sealer.open(row.sealed).toString()));
    throw invalidParam(
      "This sign-in has expired, has been used, or began in another browser. Allow cookies, and start again.",
    );
  }

  #live(visit: Visit, id: string): Statement {
    return sql`
      FROM browser_notes WHERE tenant_id = $tenant AND note_hash = ${this.#hash(visit, id)}
        AND expires_at > ${visit.tenant.clock.now()}`;
  }

  #hash({ cookies }: Visit, id: string): Buffer {
    return hashToken(JSON.stringify([this.#kind, id, cookies.get(COOKIE)]));
  }
}
