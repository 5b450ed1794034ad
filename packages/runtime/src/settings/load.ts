import { join } from "node:path";
import { z } from "zod";
import { StartupError } from "../errors.ts";
import { readOperatorFile } from "../operator-file.ts";
import { describeSettings, type SettingDescription } from "./describe.ts";
import type { GivenSettings, Settings } from "./table.ts";

interface Sources {
  /** By setting name, holding only the flags that were typed. Other names are ignored. */
  flags?: Readonly<Record<string, unknown>>;
  env?: Readonly<Record<string, string | undefined>>;
  /** The config file's path. Without it, `INSULA_CONFIG` names the file. */
  file?: string | undefined;
}

/** Kubernetes sets `<NAME>_PORT=tcp://10.0.0.1:8008` for each Service, so one named "insula" hits ours. */
const SERVICE_LINK = /^(?:tcp|udp|sctp):\/\//;

/** Flags win over variables, variables over the config file, and the file over the defaults. */
export async function loadSettings({ flags = {}, env = {}, file }: Sources): Promise<Settings> {
  const table = describeSettings();
  const path = file ?? env["INSULA_CONFIG"];
  const fromFile = path ? await readConfig(path, table) : {};

  function valueOf(setting: SettingDescription): unknown {
    const flag = flags[setting.name];
    if (flag !== undefined) return parse(setting, flag, `the flag ${setting.flag}`);
    const variable = env[setting.variable];
    if (variable && !(setting.variable.endsWith("_PORT") && SERVICE_LINK.test(variable))) {
      return parse(setting, variable, `the variable ${setting.variable}`);
    }
    return fromFile[setting.key] ?? setting.fallback;
  }

  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- each value passed its own row's schema
  const settings = Object.fromEntries(
    table.map((setting) => [setting.name, valueOf(setting)]),
  ) as GivenSettings;
  if (settings.tlsPort !== undefined && !(settings.tlsCert && settings.tlsKey)) {
    throw new StartupError("The TLS port needs a certificate and a key: set --tls-cert and --tls-key");
  }
  return { ...settings, mediaDir: settings.mediaDir ?? join(settings.dataDir, "media") };
}

/** The message leaves the value out, since it may hold a password. */
function parse(setting: SettingDescription, value: unknown, source: string): unknown {
  const result = setting.schema.safeParse(value);
  if (!result.success) throw new StartupError(`Bad value in ${source}: it takes ${setting.takes}`);
  return result.data;
}

function readConfig(path: string, table: SettingDescription[]): Promise<Record<string, unknown>> {
  const shape = table.map(({ key, schema, takes }): [string, z.ZodType] => [
    key,
    z
      .unknown()
      .refine((value) => schema.safeParse(value).success, `it takes ${takes}`)
      .pipe(schema)
      .nullish(),
  ]);
  return readOperatorFile(path, z.strictObject(Object.fromEntries(shape)));
}
