import { dirname, resolve } from "node:path";
import { isJsonObject } from "@insula/protocol";
import { readOperatorFile } from "@insula/runtime";
import { Registration } from "@insula/tenants";

/** Puts in place of each path in a tenant file's `application_services` what that file holds. */
export async function includeRegistrations(tenants: unknown, tenantFile: string): Promise<void> {
  for (const tenant of [tenants].flat().filter(isJsonObject)) {
    const listed = tenant["application_services"];
    if (!Array.isArray(listed)) continue;
    for (const [index, item] of listed.entries()) {
      if (typeof item !== "string") continue;
      listed[index] = await readOperatorFile(resolve(dirname(tenantFile), item), Registration);
    }
  }
}
