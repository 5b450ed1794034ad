import type { Operator } from "@insula/operator";
import type { Settings } from "@insula/runtime";
import { administer } from "../administration.ts";
import { runOnce } from "../process-life.ts";
import { ProgressLine } from "../progress.ts";

/** What was typed. Each command declares the options that it takes. */
export interface Invocation {
  readonly args: readonly string[];
  readonly options: {
    readonly json?: boolean;
    readonly host?: string[];
    readonly ifMissing?: boolean;
    readonly reason?: string;
    readonly search?: string;
    readonly confirm?: string;
    readonly database?: string;
    readonly databaseLost?: boolean;
    readonly admins?: boolean;
    readonly days?: number;
    readonly limit?: number;
  };
  readonly settings: Settings;
}

/** Runs `work` on the deployment's own data, so it needs no running server. Prints its result. */
export function operate<Result>(
  { settings, options }: Invocation,
  work: (operator: Operator) => Promise<Result>,
  forPeople: (result: Result) => string,
): Promise<void> {
  return runOnce(settings, async (life) => {
    const { platform, tenants, publish } = await administer(settings, life);
    const user = process.env["SUDO_USER"] ?? process.env["USER"];
    const actor = user === undefined ? "command line" : `command line, as ${user}`;
    const progress = new ProgressLine();
    const result = await work({ platform, tenants, actor, publish, onProgress: progress.show }).finally(
      () => {
        progress.end();
        return publish();
      },
    );
    const text = options.json ? JSON.stringify(result, undefined, 2) : forPeople(result);
    if (text !== "") process.stdout.write(`${text}\n`);
  });
}

/** The defaults are those of the servers' own flags, which a command does not have. */
export async function withoutDefaults<Details extends { effective_settings?: object }>(
  details: Promise<Details>,
): Promise<Omit<Details, "effective_settings">> {
  const { effective_settings, ...rest } = await details;
  return rest;
}

export function tenantNamed({ args: [serverName = ""] }: Invocation): { serverName: string } {
  return { serverName };
}
