import type { z } from "zod";
import { SETTINGS } from "./table.ts";

export interface SettingDescription {
  /** As in `Settings`: `opsPort`. */
  name: string;
  /** `--ops-port` */
  flag: string;
  /** `INSULA_OPS_PORT` */
  variable: string;
  /** In the config file: `ops_port`. */
  key: string;
  description: string;
  takes: string;
  fallback: unknown;
  schema: z.ZodType;
}

export function describeSettings(): SettingDescription[] {
  return Object.entries(SETTINGS).map(([name, setting]) => {
    const key = name.replaceAll(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
    return {
      name,
      key,
      flag: `--${key.replaceAll("_", "-")}`,
      variable: `INSULA_${key.toUpperCase()}`,
      ...setting,
    };
  });
}
