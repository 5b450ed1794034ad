import type { Change } from "../log/change.ts";
import { encodeValue, type SqlValue, type WireValue } from "./values.ts";

/** Stands for the position that `change` gets when its write commits. */
class PositionOf {
  readonly change: Change;
  constructor(change: Change) {
    this.change = change;
  }
}

type Argument = SqlValue | Statement | PositionOf;

/** SQL with its arguments, not yet tied to a tenant. `Row` describes what it returns. */
export class Statement<Row = unknown> {
  declare readonly row?: Row;
  readonly parts: TemplateStringsArray;
  readonly args: readonly Argument[];
  constructor(parts: TemplateStringsArray, args: readonly Argument[]) {
    this.parts = parts;
    this.args = args;
  }
}

/**
 * Arguments become parameters, and nested statements are spliced in. `$tenant` in the text stands for the id
 * of the tenant whose handle runs the statement; a tenant's handle refuses a statement without it.
 */
export function sql<Row = unknown>(parts: TemplateStringsArray, ...args: Argument[]): Statement<Row> {
  return new Statement(parts, args);
}

/** For use in a statement of the write that holds `change`. */
export function positionOf(change: Change): PositionOf {
  return new PositionOf(change);
}

/** Fails the whole write with a `ConflictError` unless `statement` returns a row. */
export function guard(statement: Statement): Statement {
  return sql`WITH guarded AS (${statement}) SELECT require(EXISTS (SELECT FROM guarded))`;
}

/**
 * A value that the planner cannot look at. Shown a short array or a limit, Postgres expects a plan made for it to be
 * cheaper, and so plans a hot statement afresh on every call, which can cost more than running it.
 */
export function unseen(value: Statement): Statement {
  return sql`(SELECT ${value})`;
}

export interface BoundStatement {
  readonly text: string;
  readonly values: WireValue[];
}

export interface Scope {
  readonly tenantId?: number;
  /** How far each change lies past the head that the transaction started from. */
  readonly offsets?: ReadonlyMap<Change, number>;
}

export function bind(statement: Statement, scope: Scope): BoundStatement {
  const values: WireValue[] = scope.tenantId === undefined ? [] : [String(scope.tenantId)];
  let namesTenant = false;

  function render({ parts, args }: Statement): string {
    const template = templateOf(parts);
    namesTenant ||= template.namesTenant;
    let text = template.parts[0] ?? "";
    for (const [index, arg] of args.entries()) text += placeholder(arg) + template.parts[index + 1];
    return text;
  }

  function placeholder(arg: Argument): string {
    if (arg instanceof Statement) return render(arg);
    if (!(arg instanceof PositionOf)) return `$${values.push(encodeValue(arg))}`;
    const offset = scope.offsets?.get(arg.change);
    if (offset === undefined) throw new Error("positionOf() needs a change of the same write");
    return `(current_setting('insula.base')::bigint + $${values.push(String(offset))})`;
  }

  const text = render(statement);
  if (namesTenant !== (scope.tenantId !== undefined)) {
    throw new Error(`A statement must use $tenant exactly when a tenant's handle runs it: ${text}`);
  }
  return { text, values };
}

interface Template {
  readonly parts: readonly string[];
  readonly namesTenant: boolean;
}

const templates = new WeakMap<TemplateStringsArray, Template>();

function templateOf(parts: TemplateStringsArray): Template {
  let template = templates.get(parts);
  if (template === undefined) {
    template = {
      parts: parts.map((part) => part.replaceAll("$tenant", () => "$1::integer")),
      namesTenant: parts.some((part) => part.includes("$tenant")),
    };
    templates.set(parts, template);
  }
  return template;
}
