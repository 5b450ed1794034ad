import { types } from "node:util";
import { type DestinationStream, type LevelWithSilent, type Logger, pino } from "pino";
import { z } from "zod";
import { currentRequest } from "./request-context.ts";

export type { Logger };

interface LoggerOptions {
  level?: LevelWithSilent;
  format?: "json" | "text";
  /** Standard error by default, which leaves standard output to a command's own results. */
  destination?: DestinationStream;
}

export function createLogger(options: LoggerOptions = {}): Logger {
  const { level = "info", format = "json", destination = process.stderr } = options;
  return pino(
    {
      level,
      base: null,
      mixin: () => ({ request_id: currentRequest()?.id }),
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }), log: summariseErrors },
      // pino's own serializer would take each summary for an error and rewrite it.
      serializers: { err: (summary: unknown) => summary },
    },
    { write: (line) => destination.write(format === "json" ? redact(line) : asText(redact(line))) },
  );
}

/** Removes the user and password from every URL in the text. NATS puts a token in the user's place. */
function withoutCredentials(text: string): string {
  return text.replaceAll(/:\/\/[^\s/"\\]{1,1024}@/g, "://");
}

const SECRET_FIELD =
  /((?:password|token|secret|authorization|cookie)(?:_?(?:key|hash))?":)"(?:[^"\\]|\\.)*"/gi;
const SECRET_IN_TEXT = /((?:password|token|secret)=|Bearer )[^\s&"\\]+/gi;

/** Works on the finished line, so it covers messages, stacks, child bindings and fields at any depth. */
function redact(line: string): string {
  return withoutCredentials(line)
    .replaceAll(SECRET_FIELD, '$1"[redacted]"')
    .replaceAll(SECRET_IN_TEXT, "$1[redacted]");
}

function summariseErrors(fields: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, summarise(value, 3)]));
}

/** Drivers hang user data on their errors (Postgres's `detail`, TypeORM's `parameters`): name what is kept. */
const ERROR_FIELDS = ["code", "errcode", "status", "constraint", "table", "syscall"];

function summarise(error: unknown, causesLeft: number): unknown {
  if (!(error instanceof Error || types.isNativeError(error))) return error;
  return {
    type: error.name,
    message: error.message,
    ...Object.fromEntries(Object.entries(error).filter(([key]) => ERROR_FIELDS.includes(key))),
    stack: error.stack,
    cause: causesLeft > 0 ? summarise(error.cause, causesLeft - 1) : undefined,
  };
}

const LogLine = z.record(z.string(), z.unknown());

/** Values stay quoted as JSON, so that text from a request cannot forge a line. */
function asText(line: string): string {
  const { time, level, msg = "", ...fields } = LogLine.parse(JSON.parse(line));
  const pairs = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const message = JSON.stringify(msg).replaceAll(/^"|"$/g, "");
  return `${String(time)} ${String(level).toUpperCase().padEnd(5)} ${message}${pairs.join("")}\n`;
}
