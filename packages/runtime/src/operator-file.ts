import { createReadStream } from "node:fs";
import type * as Yaml from "yaml";
import { z } from "zod";
import { describeError, StartupError } from "./errors.ts";
import { nearestWord } from "./nearest-word.ts";

const MAX_BYTES = 4 * 1024 * 1024;

type Path = readonly PropertyKey[];

/**
 * Reads YAML or JSON that a person wrote, from a file or (given "-") standard input. Build the schema from
 * `z.strictObject` to have misspelt keys refused. No error quotes a value, since it may be a secret.
 * A file that may take several shapes gets better errors from a function that picks one than from a union.
 */
export async function readOperatorFile<T>(
  path: string,
  shape: z.ZodType<T> | ((value: unknown) => z.ZodType<T> | Promise<z.ZodType<T>>),
): Promise<T> {
  const name = path === "-" ? "standard input" : path;
  const yaml = await import("yaml");
  const lineCounter = new yaml.LineCounter();
  const failAt = (offset: number, problem: string): StartupError =>
    new StartupError(`${name}, line ${lineCounter.linePos(offset).line}: ${problem}`);

  let text: string;
  let document: Yaml.Document;
  let value: unknown;
  try {
    text = decode(await readBytes(path));
    document = yaml.parseDocument(text, { lineCounter, prettyErrors: false, logLevel: "error" });
    value = document.errors.length === 0 ? document.toJS() : undefined;
  } catch (cause) {
    throw new StartupError(`Cannot read ${name}: ${describeError(cause)}`, { cause });
  }
  const [syntaxError] = document.errors;
  if (syntaxError) {
    const problem = syntaxError.code.toLowerCase().replaceAll("_", " ");
    throw failAt(syntaxError.pos[0], `not valid YAML or JSON (${problem})${hintFor(text, syntaxError)}`);
  }

  const schema = typeof shape === "function" ? await shape(value) : shape;
  const result = schema.safeParse(value ?? {}, { error: describeAbsence });
  if (result.success) return result.data;
  const { at, problem } = explain(result.error, schema);
  throw failAt(offsetOf(yaml, document, at), problem);
}

/** Reads plain text, in whichever encoding an editor saved it. `firstLine` does not wait for a pipe to close. */
export async function readOperatorText(path: string, { firstLine = false } = {}): Promise<string> {
  try {
    const text = decode(await readBytes(path, firstLine));
    return firstLine ? text.replace(/\n.*/s, "") : text;
  } catch (cause) {
    throw new StartupError(`Cannot read ${path === "-" ? "standard input" : path}: ${describeError(cause)}`, {
      cause,
    });
  }
}

async function readBytes(path: string, untilLineEnd = false): Promise<Buffer> {
  const stream: AsyncIterable<Buffer> = path === "-" ? process.stdin : createReadStream(path);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error("it is larger than 4 MB");
    chunks.push(chunk);
    if (untilLineEnd && /[\n\r]/.test(chunk.toString("latin1", chunk.length - 1))) break;
  }
  return Buffer.concat(chunks);
}

/** https://yaml.org/spec/1.2.2/#52-character-encodings */
function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  let encoding = "utf-8";
  if ((first === 0xff && second === 0xfe) || second === 0) encoding = "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) encoding = "utf-16be";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replaceAll(/\r\n?/g, "\n");
  } catch (cause) {
    const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
    const line = lines.findIndex((each) => each.includes("\uFFFD")) + 1;
    throw new Error(`line ${line} is not valid ${encoding}: save the file as UTF-8`, { cause });
  }
}

/** Causes that the eye misses, and that the parser reports as something else. */
const HINTS = [
  [/^```/m, "remove the ``` lines"],
  [/^\s*\/\//m, "begin a comment with #, not //"],
  [/^ *\t/m, "indent with spaces, not tabs"],
  [/(?:^ *|[:-])\u00A0/m, "replace the no-break spaces with ordinary ones"],
] as const;

function hintFor(text: string, { code }: Yaml.YAMLError): string {
  if (code === "MULTIPLE_DOCS") return ": write one document, without --- between its parts";
  const [, hint] = HINTS.find(([pattern]) => pattern.test(text)) ?? [];
  return hint === undefined ? "" : `: ${hint}`;
}

/** A union says only that nothing fitted. If the value has the shape of one option, that option says why. */
function specifics(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== "invalid_union") return [issue];
  const shaped = issue.errors.find((issues) =>
    issues.some(({ path, code }) => path.length > 0 || code === "unrecognized_keys"),
  );
  if (shaped) return shaped.flatMap((inner) => specifics({ ...inner, path: [...issue.path, ...inner.path] }));
  const reasons = issue.errors.flatMap((issues) => issues[0]?.message.replace("Invalid input: ", "") ?? []);
  return [{ ...issue, message: [...new Set(reasons)].join(", or ") || issue.message }];
}

function describeAbsence({ code, input }: z.core.$ZodRawIssue): string | undefined {
  if (code !== "invalid_type") return undefined;
  if (input === undefined) return "it is required";
  return input === null ? "it is empty: give it a value, or leave it out" : undefined;
}

function explain(error: z.ZodError, schema: z.ZodType): { at: Path; problem: string } {
  // A misspelt key also leaves a required one missing; the misspelling is the cause.
  const issues = error.issues.flatMap(specifics);
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = issue?.path ?? [];
  if (issue?.code !== "unrecognized_keys") {
    return { at: path, problem: `${z.core.toDotPath(path) || "the file"}: ${issue?.message}` };
  }
  const [key = ""] = issue.keys;
  const nearest = nearestWord(key, keysAt(schema, path));
  const at = [...path, key];
  return { at, problem: `unknown key ${z.core.toDotPath(at)}${nearest ? `; did you mean ${nearest}?` : ""}` };
}

function keysAt(schema: unknown, path: Path): string[] {
  const [step, ...rest] = path;
  if (schema instanceof z.ZodObject) {
    return step === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[String(step)], rest);
  }
  if (schema instanceof z.ZodArray) return keysAt(schema.element, rest);
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, rest);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  if (schema instanceof z.ZodPipe) return [...keysAt(schema.in, path), ...keysAt(schema.out, path)];
  const wrapped = schema instanceof z.ZodType && "innerType" in schema.def ? schema.def.innerType : undefined;
  return wrapped === undefined ? [] : keysAt(wrapped, path);
}

/** Where the path's last key is written, or its nearest ancestor when it is missing. */
function offsetOf(yaml: typeof Yaml, document: Yaml.Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    let marker: unknown;
    if (yaml.isMap(node)) {
      const pair = node.items.find(({ key }) => String(key) === String(step));
      [marker, node] = [pair?.key, pair?.value];
    } else if (yaml.isSeq(node)) {
      marker = node = node.items[Number(step)];
    }
    if (!yaml.isNode(marker) || !marker.range) break;
    offset = marker.range[0];
  }
  return offset;
}
