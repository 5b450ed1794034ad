import { describeSettings, loadSettings, type Settings } from "@insula/runtime";
import type { Command } from "commander";

/** What a command needs to reach the data, without serving it. */
export const STORAGE_SETTINGS: readonly (keyof Settings)[] = [
  "dataDir",
  "databaseUrl",
  "natsUrl",
  "redisUrl",
  "secretKey",
];

/** Adds `--config`, and a flag for each of the named settings, or for all. */
export function withSettings(command: Command, only?: readonly string[]): Command {
  command.option("--config <file>", "A YAML or JSON file of settings.");
  for (const { name, flag, description, fallback } of describeSettings()) {
    if (only !== undefined && !only.includes(name)) continue;
    if (fallback === true) command.option(flag.replace("--", "--no-"), `Turns this off: ${description}`);
    else if (fallback === false) command.option(flag, description);
    else {
      const shown = typeof fallback === "string" || typeof fallback === "number";
      command.option(`${flag} <value>`, shown ? `${description} Default: ${fallback}` : description);
    }
  }
  return command.addHelpText("after", "\nEach setting is also a variable: --data-dir is INSULA_DATA_DIR.");
}

export function settingsOf(command: Command): Promise<Settings> {
  const { config, ...options } = command.opts<{ config?: string }>();
  const typed = Object.entries(options).filter(([name]) => command.getOptionValueSource(name) === "cli");
  return loadSettings({ flags: Object.fromEntries(typed), env: process.env, file: config });
}
