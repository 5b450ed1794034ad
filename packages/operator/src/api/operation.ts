import type { Readable } from "node:stream";
import { queryCount, type Reply } from "@insula/http";
import { ServerName } from "@insula/protocol";
import { z } from "zod";
import type { Operator } from "../operator.ts";

/** One route of the operator API. Its validation and its OpenAPI description both come from here. */
export interface Operation<Input = unknown, Result = unknown> {
  readonly method: "GET" | "POST" | "PUT" | "DELETE";
  /** In express's syntax. */
  readonly path: string;
  readonly summary: string;
  readonly params?: z.ZodType;
  readonly query?: z.ZodType;
  /** An empty body is read as `{}`. */
  readonly body?: z.ZodType;
  /** What the description shows, when `body` hides its shape. */
  readonly describedBody?: z.ZodType;
  /** The media type of a body that is left unread, or of a reply that is streamed. */
  readonly consumes?: string;
  readonly produces?: string;
  readonly reply?: z.ZodType;
  /** Statuses of success beside 200, with what each means. */
  readonly also?: Readonly<Record<number, string>>;
  /** The command line calls this too. */
  run(operator: Operator, input: Input): Promise<Result>;
  /** For anything but a 200 with the result as JSON. */
  respond?(result: Result): Reply;
}

type Part<Name extends string, Value> = [Value] extends [undefined]
  ? unknown
  : { readonly [N in Name]: Value };

type InputOf<Params, Query, Body, Consumes> = Part<"params", Params> &
  Part<"query", Query> &
  Part<"body", Body> &
  Part<"request", Consumes extends string ? Readable : undefined>;

export function operation<
  Result,
  Params = undefined,
  Query = undefined,
  Body = undefined,
  Consumes extends string | undefined = undefined,
>(
  declaration: Operation<NoInfer<InputOf<Params, Query, Body, Consumes>>, NoInfer<Result>> & {
    readonly params?: z.ZodType<Params>;
    readonly query?: z.ZodType<Query>;
    readonly body?: z.ZodType<Body>;
    readonly consumes?: Consumes;
    readonly reply: z.ZodType<Result>;
  },
): Operation<InputOf<Params, Query, Body, Consumes>, Result> {
  return declaration;
}

export const TenantParams = z.object({ serverName: z.string().pipe(ServerName).transform(String) });

export const Time = z.int().describe("Milliseconds since 1970");

export const Limit = queryCount(1000)
  .refine((limit) => limit > 0, "must be at least 1")
  .default(100)
  .describe("At most 1,000. The default is 100");

/** Spread into the query of a list that comes in pages. */
export const paging = { from: z.string().optional().describe("The `next` of the page before"), limit: Limit };

export const Next = z.string().optional().describe("Absent on the last page");

/** `rows` holds one more than `limit` if there is another page. */
export function pageOf<Row>(
  rows: readonly Row[],
  limit: number,
  keyOf: (row: Row) => string,
): { rows: Row[]; next: string | undefined } {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { rows: rows.slice(0, limit), next: last && keyOf(last) };
}
