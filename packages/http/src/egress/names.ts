// Node runs only two of the system's look-ups at a time, and each may wait many seconds for a dead name server. A few
// dead hosts would hold up every live one, so DNS is asked directly, and the system only for what DNS does not know.
import type { LookupAddress } from "node:dns";
import { lookup, Resolver, SERVFAIL, TIMEOUT } from "node:dns/promises";
import { readFile } from "node:fs/promises";

export interface Resolvers {
  readonly dns: (hostname: string, family: 4 | 6) => Promise<string[]>;
  /** Also knows the hosts file and the search domains. */
  readonly system: (hostname: string) => Promise<LookupAddress[]>;
  readonly hostsFile: () => Promise<string>;
}

const FAMILIES = [4, 6] as const;
const UNANSWERED: ReadonlySet<unknown> = new Set([TIMEOUT, SERVFAIL]);

export function systemResolvers(): Resolvers {
  const resolver = new Resolver({ timeout: 2000, tries: 2 });
  return {
    dns: (hostname, family) => (family === 4 ? resolver.resolve4(hostname) : resolver.resolve6(hostname)),
    system: (hostname) => lookup(hostname, { all: true }),
    hostsFile: () => readFile("/etc/hosts", "utf8").catch(() => ""),
  };
}

export async function addressesOf(hostname: string, resolvers: Resolvers): Promise<LookupAddress[]> {
  if (!hostname.includes(".") || isListed(hostname, await resolvers.hostsFile()))
    return resolvers.system(hostname);
  const answers = await Promise.allSettled(
    FAMILIES.map(async (family) =>
      (await resolvers.dns(hostname, family)).map((address) => ({ address, family })),
    ),
  );
  const found = answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
  if (found.length > 0) return found;
  if (answers.some((answer) => answer.status === "rejected" && isUnanswered(answer.reason))) {
    throw new Error(`DNS gave no answer for ${hostname}`);
  }
  return resolvers.system(hostname);
}

function isUnanswered(error: unknown): boolean {
  return error instanceof Error && "code" in error && UNANSWERED.has(error.code);
}

function isListed(hostname: string, hostsFile: string): boolean {
  return hostsFile.replaceAll(/#.*/g, "").toLowerCase().split(/\s+/).includes(hostname.toLowerCase());
}
