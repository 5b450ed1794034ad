// https://spec.matrix.org/v1.19/server-server-api/#getwell-knownmatrixserver
import { type Egress, EgressError } from "@insula/http";
import { isJsonObject, isServerName, parseJson, type ServerName, stringAt } from "@insula/protocol";
import { unlessRefused } from "../events/refusals.ts";

export interface Delegation {
  readonly server: ServerName;
  readonly keepMs: number;
}

type Headers = Readonly<Record<string, string | string[] | undefined>>;

const HOUR_MS = 60 * 60_000;
const DEFAULT_KEEP_MS = 24 * HOUR_MS;
const MAX_KEEP_MS = 48 * HOUR_MS;
/** Otherwise a server that forbids caching would double every request that we make of it. */
const MIN_KEEP_MS = 5 * 60_000;
const LIMITS = { redirects: 5, maxBytes: 50 * 1024, timeoutMs: 5000 };

/** "none" is the host's own answer. "failed" is the lack of one. */
export async function fetchDelegation(
  egress: Pick<Egress, "request">,
  host: string,
  now: number,
): Promise<Delegation | "none" | "failed"> {
  try {
    const { status, headers, body } = await egress.request({
      url: `https://${host}/.well-known/matrix/server`,
      ...LIMITS,
    });
    if (status >= 500 || status === 429) return "failed";
    const json = status === 200 ? unlessRefused(() => parseJson(body)) : undefined;
    const server = isJsonObject(json) ? stringAt(json, "m.server") : undefined;
    if (!isServerName(server)) return "none";
    return { server, keepMs: Math.min(Math.max(lifetimeOf(headers, now), MIN_KEEP_MS), MAX_KEEP_MS) };
  } catch (error) {
    if (error instanceof EgressError) return "failed";
    throw error;
  }
}

/** https://www.rfc-editor.org/rfc/rfc9111#section-4.2.1 */
function lifetimeOf({ "cache-control": control = "", expires }: Headers, now: number): number {
  const directives = String(control)
    .toLowerCase()
    .split(",")
    .map((directive) => directive.trim());
  if (directives.includes("no-store") || directives.includes("no-cache")) return 0;
  const [seconds] = directives.flatMap((directive) => /^max-age="?(\d+)"?$/.exec(directive)?.[1] ?? []);
  if (seconds !== undefined) return Number(seconds) * 1000;
  return expires === undefined ? DEFAULT_KEEP_MS : Date.parse(String(expires)) - now || 0;
}
