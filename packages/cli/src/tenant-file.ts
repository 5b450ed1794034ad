import { TenantEntry } from "@insula/operator";
import { readOperatorFile, StartupError } from "@insula/runtime";
import { z } from "zod";
import { includeRegistrations } from "./registration-files.ts";

type Entry = z.input<typeof TenantEntry>;

/** Keeps the settings as they were written, so that those left out go on following the deployment's defaults. */
export async function readTenantFile(path: string): Promise<Entry[]> {
  const written: Entry[] = [];
  await readOperatorFile<unknown>(path, async (value) => {
    await includeRegistrations(value, path);
    const entry = z.preprocess((input: Entry) => (written.push(input), input), TenantEntry);
    return Array.isArray(value) ? z.array(entry) : entry;
  });
  const names = new Set<string>();
  for (const { server_name: name } of written) {
    if (names.has(name.toLowerCase())) throw new StartupError(`The tenant ${name} is listed twice`);
    names.add(name.toLowerCase());
  }
  return written;
}
