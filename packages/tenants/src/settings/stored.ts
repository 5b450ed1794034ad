// Settings are checked before they are stored, so what fails the check later was written by a newer version.
import { UnavailableError } from "@insula/runtime";
import { z } from "zod";
import { TenantSettings } from "./schema.ts";

/** The setting may be a restriction, so the tenant is not served without it. */
export class UnknownSettingsError extends UnavailableError {
  constructor(paths: readonly string[]) {
    super(`This version of Insula does not know the setting ${paths.join(", ")}: upgrade it, or remove that`);
  }
}

/** The paths of the keys that this version does not know, or whose values it does not. */
export function unknownSettings(stored: unknown): string[] {
  const paths = (TenantSettings.safeParse(stored).error?.issues ?? []).flatMap((issue) =>
    issue.code === "unrecognized_keys" ? issue.keys.map((key) => [...issue.path, key]) : [issue.path],
  );
  return paths.map((path) => z.core.toDotPath(path));
}

export function parseStoredSettings(stored: unknown): TenantSettings {
  const { data } = TenantSettings.safeParse(stored);
  if (data === undefined) throw new UnknownSettingsError(unknownSettings(stored));
  return data;
}
